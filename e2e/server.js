import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

// Builds the server and starts it on a free port with an empty database, unless FIBERLIFT_URL names a running one.
export default async function start() {
  if (process.env.FIBERLIFT_URL) return;
  const folder = mkdtempSync(join(tmpdir(), "fiberlift-e2e-"));
  const program = join(folder, process.platform === "win32" ? "web.exe" : "web");
  execFileSync("go", ["build", "-o", program, "./cmd/web"], { stdio: "inherit" });
  const server = spawn(program, ["--addr", "127.0.0.1:0", "--db", join(folder, "test.db")], {
    stdio: ["ignore", "inherit", "pipe"],
  });
  const exited = once(server, "exit");
  process.env.FIBERLIFT_URL = await new Promise((resolve, reject) => {
    server.stderr.on("data", (chunk) => {
      const address = String(chunk).match(/http:\/\/127\.0\.0\.1:\d+/);
      if (address) resolve(address[0]);
      else process.stderr.write(chunk);
    });
    exited.then(() => reject(new Error("The server did not start.")));
  });
  return async () => {
    server.kill();
    await exited;
    rmSync(folder, { recursive: true });
  };
}

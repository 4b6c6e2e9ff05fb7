import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";

// Starts a server on a free port with an empty database, and gives its address. Its log is shown but for routine lines.
async function serve(program, db, ...flags) {
  const server = spawn(program, ["--addr", "127.0.0.1:0", "--db", db, ...flags], {
    stdio: ["ignore", "inherit", "pipe"],
  });
  const exited = once(server, "exit");
  const address = await new Promise((resolve, reject) => {
    createInterface(server.stderr).on("line", (line) => {
      const serving = line.match(/url=(http:\S+)/);
      if (serving) resolve(serving[1]);
      else if (!line.includes("level=INFO")) console.error(line);
    });
    exited.then(() => reject(new Error("The server did not start.")));
  });
  return { address, stop: () => server.kill() && exited };
}

// Builds the server and starts it twice: at FIBERLIFT_URL, and under a path prefix at FIBERLIFT_PREFIXED_URL.
export default async function start() {
  const folder = mkdtempSync(join(tmpdir(), "fiberlift-e2e-"));
  const program = join(folder, process.platform === "win32" ? "web.exe" : "web");
  execFileSync("go", ["build", "-o", program, "./cmd/web"], { stdio: "inherit" });
  const plain = await serve(program, join(folder, "plain.db"));
  const prefixed = await serve(program, join(folder, "prefixed.db"), "--url", "/maths/fiberlift");
  process.env.FIBERLIFT_URL = plain.address;
  process.env.FIBERLIFT_PREFIXED_URL = prefixed.address;
  return async () => {
    await Promise.all([plain.stop(), prefixed.stop()]);
    rmSync(folder, { recursive: true });
  };
}

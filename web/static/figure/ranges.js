/**
 * Reads a set of numbers written as 1,3-7.
 * @param {string} text
 */
export function readRanges(text) {
  return (text ? text.split(",") : []).flatMap((range) => {
    const [first, last = first] = range.split("-").map(Number);
    return Array.from({ length: last - first + 1 }, (_, k) => first + k);
  });
}

/**
 * Writes a set of numbers as 1,3-7.
 * @param {Set<number>} numbers
 */
export function writeRanges(numbers) {
  const firsts = [...numbers].filter((n) => !numbers.has(n - 1)).sort((a, b) => a - b);
  const ranges = firsts.map((first) => {
    let last = first;
    while (numbers.has(last + 1)) last++;
    return last > first ? `${first}-${last}` : first;
  });
  return ranges.join(",");
}

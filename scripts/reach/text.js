/** The measurements, for a terminal. */

/** The folders that give programs their meaning. They come first, and have a total of their own. */
const CORE = ["src/semantics", "src/loops", "src/equivalence"];

const distinct = (items) => [...new Set(items)];
const percent = (part, whole) => `${((100 * part) / whole).toFixed(1)}%`;

function table(rows) {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => `${row[column]}`.length)));
  const padded = (cell, column) => (column === 0 ? cell.padEnd(widths[0]) : `${cell}`.padStart(widths[column]));
  return rows.map((row) => row.map(padded).join("  ")).join("\n");
}

export function describeBranches(branches) {
  const folderOf = ({ file }) => file.split("/").slice(0, 2).join("/");
  const row = (label, folders) => {
    const own = branches.filter((branch) => folders.includes(folderOf(branch)));
    const reached = own.filter(({ isReached }) => isReached).length;
    return [label, reached, own.length, percent(reached, own.length)];
  };
  const others = distinct(branches.map(folderOf)).filter((folder) => !CORE.includes(folder));
  return table([
    ["branches", "reached", "of", "share"],
    ...CORE.map((folder) => row(folder, [folder])),
    row("these together", CORE),
    ...others.map((folder) => row(folder, [folder])),
    row("all of src", [...CORE, ...others]),
  ]);
}

export function describeMissedBranches(branches) {
  const missed = branches.filter(({ isReached }) => !isReached);
  missed.sort((a, b) => (a.file === b.file ? a.line - b.line : a.file < b.file ? -1 : 1));
  return ["Branches not reached:", ...missed.map(({ file, line, kind }) => `${file}:${line}  ${kind}`)].join("\n");
}

export function describePairs(pairs) {
  const outers = distinct(pairs.map(({ outer }) => outer));
  const rows = distinct(pairs.map(({ inner }) => inner)).map((inner) => [
    inner,
    ...pairs.filter((pair) => pair.inner === inner).map(({ isAllowed, cases }) => (isAllowed ? cases : "-")),
  ]);
  const allowed = pairs.filter(({ isAllowed }) => isAllowed);
  const missing = allowed.filter(({ cases }) => cases === 0);
  const reached = allowed.length - missing.length;
  const missingIn = (outer) => missing.filter((pair) => pair.outer === outer).map(({ inner }) => inner);
  return [
    table([["cases with", ...outers], ...rows]),
    "",
    `Pairs of constructs: ${reached} of the ${allowed.length} that the language allows, ${percent(reached, allowed.length)}.`,
    ...distinct(missing.map(({ outer }) => outer)).map(
      (outer) => `Missing in ${outer}: ${missingIn(outer).join(", ")}`,
    ),
  ].join("\n");
}

export function describeSizes(sizes) {
  const sorted = sizes.toSorted((a, b) => a - b);
  const at = (share) => sorted[Math.ceil(share * sorted.length) - 1];
  return `Statements in ${sorted.length} programs: median ${at(0.5)}, 99th percentile ${at(0.99)}, largest ${at(1)}.`;
}

import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parseEntry, readCorpus } from "../../properties/campaign/store/corpus.js";
import { CorpusWriter } from "../../properties/campaign/store/corpus-writer.js";
import { entryStem, entryText } from "../../properties/campaign/store/entry.js";
import { LAWS } from "../../properties/laws/index.js";
import { builtInEngine, corpusTests } from "../../properties/testing.js";
import { DEFAULT_LIMITS } from "../../src/language/limits.js";
import { credip, ROOT, scratchFolder } from "../support/command.js";
import { damagedJson, FUZZING } from "../support/damage.js";
import { filesIn } from "./support/harness.js";

const FIXTURE = join(ROOT, "tests/fixtures/entry-format-1.json");
const TEXT = readFileSync(FIXTURE, "utf8");
const ENTRY = JSON.parse(TEXT);

describe("the engine passes what was once found in it, and an entry of format 1", () => {
  const paths = [join(ROOT, "corpus"), FIXTURE].filter(existsSync);
  for (const { name, run } of paths.flatMap((path) => corpusTests(builtInEngine(DEFAULT_LIMITS.work), path)))
    it(basename(name), run);
});

describe("the engine passes what was found in other engines", () => {
  const folders = readdirSync(join(ROOT, "reports"), { withFileTypes: true }).filter((item) => item.isDirectory());
  for (const { name: engine } of folders) {
    for (const { name, run } of corpusTests(builtInEngine(DEFAULT_LIMITS.work), join(ROOT, "reports", engine)))
      it(`${engine}/${basename(name)}`, run);
  }
});

describe("an entry", () => {
  it("is still written as format 1 was", () => {
    expect(entryText(ENTRY, ENTRY)).toBe(TEXT);
  });

  it("is named from its law and its case alone", () => {
    const name = entryStem({ ...ENTRY, inputs: { a: "1", b: "2" } });
    expect(entryStem({ ...ENTRY, inputs: { b: "2", a: "1" }, seed: 99, actual: "other" })).toBe(name);
    expect(entryStem({ ...ENTRY, inputs: { a: "1", b: "2" }, prior: "x^9" })).not.toBe(name);
  });

  it.each(["utf8", "utf16le"])("may have been saved on Windows, in %s", (encoding) => {
    const file = join(scratchFolder(), "entry.JSON");
    writeFileSync(file, Buffer.from(`\uFEFF${TEXT.replaceAll("\n", "\r\n")}`, encoding));
    expect(readCorpus([join(file, "..")], LAWS)).toEqual({ entries: [parseEntry(TEXT, file, LAWS)], damaged: [] });
  });

  it("is not rewritten or withdrawn by a campaign that finds it again", () => {
    const folder = scratchFolder();
    const writer = (seed: number) => new CorpusWriter({ folder, seed, engine: "e", campaign: "c", created: [] });
    const [first, second] = [writer(1), writer(2)];
    const file = first.store(ENTRY);
    second.withdraw(second.store(ENTRY));
    expect(JSON.parse(readFileSync(file, "utf8")).seed).toBe(1);
    first.withdraw(file);
    expect(existsSync(file)).toBe(false);
  });

  it("is read or refused with a reason, however it is damaged", () => {
    const property = fc.property(damagedJson(ENTRY), (text) => {
      let outcome: string;
      try {
        outcome = `read ${parseEntry(text, "file", LAWS).laws}`;
      } catch (error) {
        outcome = error.message;
      }
      expect(outcome).toMatch(
        /^(read adequacy$|a damaged corpus entry: |a corpus entry of the newer format|an entry for the unknown law)/,
      );
    });
    fc.assert(property, FUZZING);
  });
});

it("replay names damaged and newer entries, runs the others, and deletes nothing", () => {
  const cwd = scratchFolder();
  mkdirSync(join(cwd, "corpus"));
  cpSync(FIXTURE, join(cwd, "corpus/good.json"));
  writeFileSync(join(cwd, "corpus/cut.json"), TEXT.slice(0, 60));
  writeFileSync(join(cwd, "corpus/future.json"), JSON.stringify({ format: 2 }));
  writeFileSync(join(cwd, "corpus/prior.json"), JSON.stringify({ ...ENTRY, prior: "x^" }));
  const { status, json } = credip(["replay", "--json"], { cwd });
  expect(status).toBe(2);
  expect(json().laws).toContainEqual(expect.objectContaining({ name: "adequacy", passed: 1 }));
  expect(json().damaged).toEqual([
    { file: "corpus/cut.json", message: expect.stringContaining("not JSON") },
    { file: "corpus/future.json", message: expect.stringContaining("newer format 2") },
    { file: "corpus/prior.json", message: expect.stringContaining("damaged") },
  ]);
  expect(filesIn(cwd, "corpus")).toHaveLength(4);
});

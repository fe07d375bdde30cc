import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { FEATURES } from "../../properties/cases/features.js";
import { exhaustiveSpace } from "../../properties/generators/exhaustive.js";
import { COMMAND, credip, scratchFolder } from "../support/command.js";
import { nodeCommand } from "../support/processes.js";
import { engineWith, filesIn, readJson, substance } from "./support/harness.js";

const run = (words: string[], cwd = scratchFolder()) => credip([...words, "--workers", "1", "--json"], { cwd });
const fuzz = (...words: string[]) => run(["fuzz", "--seed", "2", ...words]);

describe("fuzz", () => {
  it("finds nothing in credip, and gives the same through `serve`", () => {
    const cwd = scratchFolder();
    const direct = run(["fuzz", "--seed", "2", "--runs", "30"], cwd);
    expect(direct.status).toBe(0);
    expect(direct.json()).toMatchObject({ seed: 2, cases: 30, findings: [], repeat: "credip fuzz --seed 2 --runs 30" });
    expect(Object.keys(direct.json().coverage)).toEqual(FEATURES);
    const files = filesIn(cwd, "reports");
    expect(files.map((file) => file.split(".")[1])).toEqual(["html", "json", "xml"]);
    expect(readJson(cwd, "reports", files[1])).toEqual(direct.json());
    const served = fuzz("--runs", "30", "--engine", nodeCommand(COMMAND, "serve"));
    expect(substance(served.json())).toEqual(substance(direct.json()));
  });

  it("stops by time, and says how many runs repeat it", () => {
    const { complete, cases, repeat } = fuzz("--time", "0.3").json();
    expect([complete, repeat]).toEqual([true, `credip fuzz --seed 2 --runs ${Math.max(1, cases)}`]);
  });

  it("says which space an exhaustive run covered", () => {
    const { count, description } = exhaustiveSpace(1);
    const { exhaustive, laws } = fuzz("--exhaustive", "1").json();
    expect(exhaustive).toEqual({ size: 1, space: description, total: count, covered: count });
    expect(laws).toMatchObject([{ name: "adequacy", passed: count }]);
  });

  it("honours an engine's features and tolerance", () => {
    const features = ["assign", "skip", "Pr", "geometric", "observe", "comparison", "Ex"];
    const { status, json } = fuzz("--runs", "20", ...engineWith("--float", "--features", features.join()));
    expect(status).toBe(0);
    const reached = Object.keys(json().coverage).filter((name) => json().coverage[name] > 0);
    expect(features).toEqual(expect.arrayContaining(reached));
    expect(reached).toContain("geometric");
  });

  it("is undecided when no case could be checked", () => {
    expect(fuzz("--runs", "5", "--law", "adequacy", ...engineWith("--refuse", "")).status).toBe(3);
  });

  it.each([
    [["--engine", "credip-no-such-command"], /did not start/],
    [["--law", "adequacyy"], /Did you mean `?adequacy/],
    [["--shard", "3/2"], /such as 2\/8/],
    [["--resume", "nowhere"], /Cannot resume from nowhere/],
  ])("refuses %j", (words, message) => {
    const { status, json } = fuzz(...words);
    expect([status, json().error.message]).toEqual([2, expect.stringMatching(message)]);
  });
});

describe("verify", () => {
  function programs() {
    const cwd = scratchFolder();
    writeFileSync(join(cwd, "coin.pgcl"), "x := bernoulli(1/3); observe(x = 1)");
    writeFileSync(join(cwd, "a risk.pgcl"), "y := unif(1, 3); if (y = 2) { abort }; y += 1");
    return cwd;
  }

  it("names the file that fails, and stores an entry that `replay` runs", () => {
    const [cwd, faulty] = [programs(), engineWith("--fault", "abort")];
    const { status, json } = run(["verify", "coin.pgcl", "a risk.pgcl", ...faulty], cwd);
    expect([status, json().findings]).toMatchObject([1, [{ origin: "a risk.pgcl", programs: ["abort\n"] }]]);
    const again = run(["replay", ...faulty], cwd);
    expect([again.status, again.json().findings[0].file]).toEqual([1, json().findings[0].file]);
    expect(run(["replay"], cwd).status).toBe(0);
  });

  it("counts a time-out as such, lists the program, and goes on with a new engine", () => {
    const words = ["verify", "a risk.pgcl", "coin.pgcl", "--law", "adequacy", "--timeout", "5"];
    expect(run([...words, ...engineWith("--hang", "abort")], programs()).json()).toMatchObject({
      laws: [{ passed: 1, skipped: 1, timeouts: 1 }],
      abandoned: [{ reason: "timeout", programs: [expect.stringContaining("abort")] }],
      findings: [],
    });
  });

  it("refuses a bad program with its position", () => {
    const { status, json } = credip(["verify", "-", "--json"], { cwd: scratchFolder(), input: "skip\nx = 1" });
    expect([status, json().error]).toMatchObject([2, { code: "syntax", line: 2 }]);
  });
});

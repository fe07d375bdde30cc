import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { join } from "node:path";
import { expect, it, onTestFinished, vi } from "vitest";
import { writeAtomically } from "../../properties/campaign/store/files.js";
import { scratchFolder } from "../support/command.js";

function onSync(listener: (synced: fs.Stats) => void): void {
  const spy = vi.spyOn(fs, "fsyncSync").mockImplementation((descriptor) => listener(fs.fstatSync(descriptor)));
  syncBuiltinESMExports();
  onTestFinished(() => {
    spy.mockRestore();
    syncBuiltinESMExports();
  });
}

it("syncs each new folder's name, then the file, and after the renaming its name", () => {
  const root = scratchFolder();
  const file = join(root, "a", "b", "entry.json");
  const syncs = [];
  onSync(({ ino }) => syncs.push([ino, fs.existsSync(file)]));
  writeAtomically(file, "text");
  const inode = (path) => fs.statSync(join(root, path)).ino;
  expect(syncs).toEqual([
    [inode("a"), false],
    [inode("."), false],
    [inode("a/b/entry.json"), false],
    [inode("a/b"), true],
  ]);
});

it("does without where a folder cannot be synced, but tells of a disk that fails", () => {
  const file = join(scratchFolder(), "entry.json");
  let code = "EINVAL";
  onSync((synced) => {
    if (synced.isDirectory()) throw Object.assign(new Error(code), { code });
  });
  writeAtomically(file, "text");
  expect(fs.readFileSync(file, "utf8")).toBe("text");
  code = "EIO";
  expect(() => writeAtomically(file, "text")).toThrow("EIO");
});

/** Runs an engine, and adds `invalid` to the features that it lists: `node list-invalid.js FEATURES COMMAND...`. */
import { spawn } from "node:child_process";
import { createInterface } from "node:readline";

const [original, program, ...args] = process.argv.slice(2);
const engine = spawn(program, args, { stdio: ["inherit", "pipe", "inherit"] });
engine.on("close", (code) => process.exit(code ?? 1));

for await (const line of createInterface({ input: engine.stdout })) {
  if (!line.includes('"protocol"')) {
    console.log(line);
    continue;
  }
  const description = JSON.parse(line);
  console.log(
    JSON.stringify({ ...description, features: [...(description.features ?? original.split(",")), "invalid"] }),
  );
}

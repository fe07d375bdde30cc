import { createInterface } from "node:readline";

/** The engine protocol: one line of JSON in, one line of JSON out. */
export async function serve(engine) {
  for await (const line of createInterface({ input: process.stdin })) {
    const { command, ...request } = JSON.parse(line);
    console.log(JSON.stringify(await engine[command](request)));
  }
}

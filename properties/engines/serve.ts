/** The other end of the protocol: an `Engine` object that answers lines. */
import { match } from "ts-pattern";
import type { Engine } from "./engine.js";
import { LINE_LIMIT } from "./engine-process.js";
import { LineSplitter } from "./lines.js";
import { readRequest } from "./messages.js";
import { isRefusal, refusal } from "./refusals.js";

/** One line of output for each line of input. A bad request gets an error, and the next one is served. */
export async function* serve(engine: Engine, input: AsyncIterable<Buffer>): AsyncGenerator<string> {
  const lines = new LineSplitter(LINE_LIMIT);
  for await (const chunk of input) {
    for (const line of lines.push(chunk)) yield `${JSON.stringify(await answer(engine, line))}\n`;
  }
  for (const line of lines.flush()) yield `${JSON.stringify(await answer(engine, line))}\n`;
}

async function answer(engine: Engine, line: string | undefined): Promise<object> {
  if (line === undefined) return refusal("limit", `a request may have at most ${LINE_LIMIT} bytes`);
  const request = readRequest(line);
  if (isRefusal(request)) return request;
  return match(request)
    .with({ command: "describe" }, () => engine.describe())
    .with(
      { command: "infer" },
      ({ program, prior, queries = [], normalize = true, posterior, precision, unroll, numeric }) =>
        engine.infer({ program, prior, queries, normalize, posterior, precision, unroll, numeric }),
    )
    .with({ command: "check" }, ({ programs }) => engine.check({ programs }))
    .with({ command: "equiv" }, ({ programs, normalized = false }) => engine.equiv({ programs, normalized }))
    .exhaustive();
}

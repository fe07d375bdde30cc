import { useLayoutEffect, useState } from "preact/hooks";
import type { Job, Kind, Refusal, Result } from "../../contract/jobs.js";
import { Runner } from "./runner.js";

const [ANSWERS, HARNESS] = [new Runner("engine.js"), new Runner("harness.js")];

/** Jobs that can run at one time have different workers. Each starts with its first job. */
const RUNNERS: Readonly<Record<Kind, Runner>> = {
  answer: ANSWERS,
  verdict: ANSWERS,
  chain: ANSWERS,
  comparison: new Runner("engine.js"),
  faults: HARNESS,
  hunt: HARNESS,
};

export interface Progress {
  readonly phase: "idle" | "running" | "done" | "stopped";
  readonly refusal?: Refusal;
  stop(): void;
  again(): void;
}

export interface Work<Of extends Kind> extends Progress {
  /** The parts that this job has given. */
  readonly fresh: Result<Of>;
  /** While it runs or waits, those of earlier jobs fill the gaps, so that the page does not jump. */
  readonly shown: Result<Of>;
}

type Known<Of extends Kind> = Omit<Work<Of>, "stop" | "again"> & { readonly key?: string };

/** Runs `job`, and runs it anew whenever it changes. */
export function useWork<Of extends Kind>(kind: Of, job: Job<Of> | undefined): Work<Of> {
  const [round, setRound] = useState(0);
  const key = job && JSON.stringify([round, job]);
  const [known, setKnown] = useState<Known<Of>>({ phase: "idle", fresh: {}, shown: {} });
  const begun = ({ shown }: Known<Of>): Known<Of> => ({ key, phase: job ? "running" : "idle", fresh: {}, shown });

  useLayoutEffect(() => {
    setKnown(begun);
    if (!job) return undefined;
    return RUNNERS[kind].run({ kind, job }, ({ part, isLast, refusal }) =>
      setKnown(({ fresh, shown }) =>
        isLast
          ? { key, phase: "done", refusal, fresh, shown: fresh }
          : { key, phase: "running", fresh: { ...fresh, ...part }, shown: { ...shown, ...part } },
      ),
    );
  }, [key]);

  const current = known.key === key ? known : begun(known);
  return {
    ...current,
    stop() {
      if (current.phase !== "running") return;
      RUNNERS[kind].stop();
      setKnown(({ fresh }) => ({ key, phase: "stopped", fresh, shown: fresh }));
    },
    again: () => setRound(round + 1),
  };
}

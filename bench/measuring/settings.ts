export interface Settings {
  /** The built command. */
  readonly command: string;
  readonly programs: string;
  /** Whether `programs` was given, and is not the default. */
  readonly hasOwnPrograms: boolean;
  readonly only?: string;
  readonly engine?: string;
  readonly beside?: string;
  readonly prism?: string;
  readonly suite?: string;
  readonly timeout: number;
  readonly seconds: number;
  readonly repetitions: number;
  readonly campaignSeconds: number;
  readonly longSeconds?: number;
  /** A built checkout of an earlier commit. */
  readonly older?: string;
  readonly means: number;
}

export function chosen<Item extends { readonly name: string }>(items: readonly Item[], { only }: Settings): Item[] {
  return items.filter(({ name }) => only === undefined || new RegExp(only).test(name));
}

/** A wrong answer or a refusal gets no time, and fails the run. */
export function failure(error: unknown): string {
  process.exitCode = 1;
  return `FAILED: ${error instanceof Error ? error.message : String(error)}`;
}

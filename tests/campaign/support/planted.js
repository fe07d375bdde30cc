/** Faults for testing the harness: the engine is given another program than the one that was asked about. */
export const PLANTED = {
  abort: (program) => program.replace(/\b(abort|diverge)\b/g, "skip"),
  geometric: (program) => program.replace(/\bgeometric\(/gi, "1 + geometric("),
};

export function plant(engine, ...faults) {
  const misread = (program) => faults.reduce((text, fault) => PLANTED[fault](text), program);
  return { ...engine, infer: (request) => engine.infer({ ...request, program: misread(request.program) }) };
}

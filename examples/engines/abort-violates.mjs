// Wrong on purpose: a run that diverges is rejected, like one that fails an observation.
import { builtInEngine } from "credip/testing";
import { serve } from "./serve.mjs";

const engine = builtInEngine();
const misread = (program) => program.replaceAll("abort", "observe(false)");

await serve({
  ...engine,
  describe: () => ({ protocol: 1, name: "abort-violates", features: ["abort", "choice", "if", "comparison", "unif"] }),
  infer: (request) => engine.infer({ ...request, program: misread(request.program) }),
});

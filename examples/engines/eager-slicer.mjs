// Wrong on purpose: an observation assigns no variable, so it is sliced away. `tick(e)` does nothing.
import { builtInEngine } from "credip/testing";
import { serve } from "./serve.mjs";

const engine = builtInEngine();
const slice = (program) => program.replaceAll("observe", "tick");

await serve({
  ...engine,
  describe: () => ({ protocol: 1, name: "eager-slicer", features: ["observe", "choice", "if", "comparison", "unif"] }),
  infer: (request) => engine.infer({ ...request, program: slice(request.program) }),
});

/** The worker for the engine and the oracles. */
import { answer } from "./jobs/answer.js";
import { chain } from "./jobs/chain.js";
import { comparison } from "./jobs/comparison.js";
import { verdict } from "./jobs/verdict.js";
import { serve } from "./serve.js";

serve({ answer, comparison, verdict, chain });

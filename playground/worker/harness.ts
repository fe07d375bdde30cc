/** The worker for Hunt, which no other view fetches. */
import { faults, huntFault } from "./jobs/hunt.js";
import { serve } from "./serve.js";

serve({ faults, hunt: huntFault });

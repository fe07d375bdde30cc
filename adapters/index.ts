/** The engines that `credip adapter` drives. Only the one that is asked for is loaded. */

import type { AdapterModule } from "./shared/adapter.js";

export const ADAPTERS: Readonly<Record<string, () => Promise<AdapterModule>>> = {
  genfer: () => import("./genfer/adapter.js"),
  prism: () => import("./prism/adapter.js"),
  problog: () => import("./problog/adapter.js"),
  psi: () => import("./psi/adapter.js"),
  webppl: () => import("./webppl/adapter.js"),
};

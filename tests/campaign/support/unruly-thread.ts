/** A worker thread with a law that hangs on the program `x := 3` and exhausts memory on `x := 5`. */
import { threadHandlers } from "../../../properties/campaign/executors/handlers.js";

const law = {
  name: "unruly",
  families: [],
  async check({ programs: [program] }) {
    const hoard = [];
    while (program === "x := 3");
    while (program === "x := 5") hoard.push(new Array(1000).fill(hoard.length));
    return { kind: "pass" };
  },
};

export const { run, close } = threadHandlers([law], { describe: async () => ({ protocol: 1, name: "none" }) });

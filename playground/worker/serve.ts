/** A Web Worker runs the newest request, and drops an older one between two of its parts. */
import type { Handler, Kind, Reply, Request } from "../contract/jobs.js";
import { refusalOf } from "./jobs/refusal.js";

declare const self: {
  onmessage: (event: { data: Request<never> }) => void;
  postMessage(reply: Reply): void;
};

let newest = 0;

/** Lets waiting requests in. It never settles if one came. */
function turnOf(id: number): Promise<void> {
  return new Promise((resolve) => setTimeout(() => id === newest && resolve()));
}

export function serve<Known extends Kind>(handlers: { readonly [Of in Known]: Handler<Of> }): void {
  async function respond<Of extends Known>({ id, order }: Request<Of>): Promise<void> {
    newest = id;
    self.postMessage({ id });
    await turnOf(id);
    try {
      if (order) {
        await handlers[order.kind](order.job, (part) => {
          self.postMessage({ id, part });
          return turnOf(id);
        });
      }
      self.postMessage({ id, isLast: true });
    } catch (error) {
      self.postMessage({ id, isLast: true, refusal: refusalOf(error) });
    }
  }
  self.onmessage = ({ data }) => void respond(data);
}

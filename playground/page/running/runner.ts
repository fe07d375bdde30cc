/** One Web Worker, which runs the newest job. */
import type { Kind, Reply, Request } from "../../contract/jobs.js";
import { type Script, startWorker } from "./workers.js";

/** A worker that has not let go of an old job by then is ended. One that has keeps its compiled code. */
const PATIENCE_MS = 250;

const CANNOT_START =
  location.protocol === "file:"
    ? "Browsers start no worker from a file. Serve this folder over HTTP, or run `credip playground`."
    : "The worker could not be loaded, or has crashed. Load the page again.";

export class Runner {
  private worker?: Worker;
  private request: Request = { id: 0 };
  private listener?: (reply: Reply) => void;
  /** The request that the worker has taken up and not finished. */
  private busyWith?: number;
  private deadline?: number;

  constructor(private readonly script: Script) {}

  /** Withdraws the job before it. The result withdraws this one. */
  run<Of extends Kind>(order: Request<Of>["order"], listener: (reply: Reply<Of>) => void): () => void {
    const id = this.request.id + 1;
    this.listener = listener as (reply: Reply) => void;
    this.send({ id, order });
    return () => {
      if (id !== this.request.id || !this.listener) return;
      this.listener = undefined;
      this.send({ id: id + 1 });
    };
  }

  stop(): void {
    this.listener = undefined;
    this.endWorker();
  }

  private send(request: Request): void {
    this.request = request;
    try {
      this.worker ??= this.connect();
      this.worker.postMessage(request);
      this.watchOldJob();
    } catch {
      this.fail();
    }
  }

  private connect(): Worker {
    const worker = startWorker(this.script);
    worker.onmessage = ({ data }: MessageEvent<Reply>) => this.receive(data);
    worker.onerror = () => this.fail();
    return worker;
  }

  private receive(reply: Reply): void {
    this.busyWith = reply.isLast ? undefined : reply.id;
    if (reply.id !== this.request.id) {
      if (!reply.part) this.clearDeadline();
      this.watchOldJob();
      return;
    }
    this.clearDeadline();
    const { listener } = this;
    if (reply.isLast) this.listener = undefined;
    listener?.(reply);
  }

  private watchOldJob(): void {
    if (this.busyWith === undefined) return;
    this.deadline ??= window.setTimeout(() => {
      this.endWorker();
      if (this.request.order) this.send(this.request);
    }, PATIENCE_MS);
  }

  private clearDeadline(): void {
    clearTimeout(this.deadline);
    this.deadline = undefined;
  }

  private endWorker(): void {
    this.clearDeadline();
    this.worker?.terminate();
    [this.worker, this.busyWith] = [undefined, undefined];
  }

  private fail(): void {
    this.listener?.({ id: this.request.id, isLast: true, refusal: { code: "internal", message: CANNOT_START } });
    this.stop();
  }
}

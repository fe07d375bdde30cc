/** Serves the page from memory, so that no request can name a file on the disk. */
import { createHash } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { extname } from "node:path";
import { gzipSync } from "node:zlib";
import { CallError } from "../call/failure.js";
import { INDEX, type Page } from "./files.js";

/** Fixed, so that a link still works after a restart. */
export const DEFAULT_PORT = 7340;
const LOOPBACK = "127.0.0.1";

const TYPES: Readonly<Record<string, string>> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
};

interface Resource {
  readonly type: string;
  readonly plain: Buffer;
  readonly compressed: Buffer;
  /** By it, each further worker takes the engine from the browser's cache. */
  readonly tag: string;
}

/** Gives the URL once it can be opened. */
export async function servePage(page: Page, port?: number): Promise<string> {
  const resources = new Map([...page].map(([name, bytes]) => [`/${name}`, resourceOf(name, bytes)]));
  const server = createServer((request, response) => {
    const [path] = (request.url ?? "").split("?", 1);
    respond(request, response, resources.get(path === "/" ? `/${INDEX}` : path));
  });
  try {
    await listen(server, port ?? DEFAULT_PORT);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const cause = code === "EADDRINUSE" ? "it is in use" : message;
    if (port !== undefined) throw new CallError(`Cannot listen on port ${port}: ${cause}. --port 0 picks a free one.`);
    await listen(server, 0);
  }
  return `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`;
}

const listen = (server: Server, port: number): Promise<unknown> => once(server.listen(port, LOOPBACK), "listening");

function resourceOf(name: string, plain: Buffer): Resource {
  return {
    type: `${TYPES[extname(name)] ?? "text/plain"}; charset=utf-8`,
    plain,
    compressed: gzipSync(plain),
    tag: `W/"${createHash("sha256").update(plain).digest("base64url")}"`,
  };
}

function respond({ method, headers }: IncomingMessage, response: ServerResponse, resource?: Resource): void {
  const caching = { ETag: resource?.tag, "Cache-Control": "no-cache", Vary: "Accept-Encoding" };
  if (method !== "GET" && method !== "HEAD") response.writeHead(405, { Allow: "GET, HEAD" }).end();
  else if (!resource) response.writeHead(404, { "Content-Type": "text/plain" }).end("Not found.\n");
  else if (headers["if-none-match"] === resource.tag) response.writeHead(304, caching).end();
  else {
    const takesGzip = /\bgzip\s*(?:,|$)/.test(String(headers["accept-encoding"]));
    const body = takesGzip ? resource.compressed : resource.plain;
    response.writeHead(200, {
      ...caching,
      ...(takesGzip && { "Content-Encoding": "gzip" }),
      "Content-Type": resource.type,
      "Content-Length": body.length,
      "X-Content-Type-Options": "nosniff",
    });
    response.end(body);
  }
}

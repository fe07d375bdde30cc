/** What the harness uses of `node:crypto`. The browser's own hash is asynchronous, and missing on plain HTTP. */
import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex, utf8ToBytes } from "@noble/hashes/utils.js";

interface Words {
  readUInt32LE(offset: number): number;
  readInt32LE(offset: number): number;
}

export function createHash(_algorithm: "sha256"): { update(text: string): { digest(form?: "hex"): string | Words } } {
  return {
    update: (text) => ({
      digest(form) {
        const bytes = sha256(utf8ToBytes(text));
        if (form === "hex") return bytesToHex(bytes);
        const view = new DataView(bytes.buffer, bytes.byteOffset);
        return {
          readUInt32LE: (offset) => view.getUint32(offset, true),
          readInt32LE: (offset) => view.getInt32(offset, true),
        };
      },
    }),
  };
}

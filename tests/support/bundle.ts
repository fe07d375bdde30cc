/** Tests that start the command must run today's source, so the bundle is renewed first. */
export { bundle as setup } from "../../scripts/bundle.js";

import { once } from "node:events";
import { createServer } from "node:net";

// Below the ports that the system hands out, so that nothing takes one while its server starts or is down.
const [FIRST, PER_WORKER, WORKERS] = [20_000, 1_000, 12];
const own = FIRST + PER_WORKER * (Number(process.env.VITEST_POOL_ID ?? 0) % WORKERS);
// Two test runs on one machine start at different places.
let turn = process.pid * 97;

export async function freePort() {
  for (let tries = 0; tries < PER_WORKER; tries++) {
    const port = own + (turn++ % PER_WORKER);
    const server = createServer().listen(port, "127.0.0.1");
    try {
      await once(server, "listening");
    } catch (error) {
      if (error.code === "EADDRINUSE") continue;
      throw error;
    }
    await once(server.close(), "close");
    return port;
  }
  throw new Error(`No port is free from ${own} to ${own + PER_WORKER - 1}.`);
}

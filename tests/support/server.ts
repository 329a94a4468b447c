import { spawn } from "node:child_process";
import { once } from "node:events";

/** Runs `curlscope-serve` with made-up interfaces. It listens only on loopback, whatever the host. */
export async function withServer(
  host: string,
  use: (printed: () => string, port: string) => unknown,
) {
  const mock = ["--import", "./tests/fixtures/interfaces.js"];
  const server = spawn(process.execPath, [...mock, "bin/serve.js", "--port", "0", "--host", host]);
  let output = "";
  server.stdout.on("data", (chunk) => {
    output += chunk;
  });
  try {
    await once(server.stdout, "data", { signal: AbortSignal.timeout(60_000) });
    await use(() => output, /:(\d+)\//.exec(output)[1]);
  } finally {
    server.kill();
  }
}

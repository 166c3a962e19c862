// WebKitGTK on a virtual display, driven over WebDriver.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import { setTimeout as sleep } from "node:timers/promises";

export type Command = (name: string, parameters?: object) => Promise<unknown>;

async function freePort(): Promise<number> {
  const server = net.createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as net.AddressInfo;
  await once(server.close(), "close");
  return port;
}

async function send(method: string, url: string, parameters?: object) {
  const response = await fetch(url, { method, body: JSON.stringify(parameters) });
  const { value } = await response.json();
  if (!response.ok) throw new Error(`WebKit: ${value.error}. ${value.message}`);
  return value;
}

/** Hands `use` a browser whose files are all in the new folder `home`, and then closes it. */
export async function withWebKit<Result>(home: string, use: (command: Command) => Promise<Result>) {
  fs.mkdirSync(home);
  const port = await freePort();
  const origin = `http://127.0.0.1:${port}`;
  // The C locale gives pages a language that Intl refuses, which the site must survive.
  const env = { PATH: process.env.PATH, HOME: home, TMPDIR: home, LC_ALL: "C.UTF-8" };
  const display = ["--auto-servernum", "--server-args=-screen 0 1280x1024x24"];
  const program = ["WebKitWebDriver", "--host=127.0.0.1", `--port=${port}`];
  // Detached, it leads a group, in which the display and the browser can be stopped with it.
  const driver = spawn("xvfb-run", [...display, ...program], { env, detached: true });
  const closed = once(driver, "close");
  let complaints = "";
  for (const stream of [driver.stdout, driver.stderr]) {
    stream.on("data", (text) => {
      complaints += text;
    });
  }
  const stop = () => driver.exitCode ?? driver.signalCode ?? process.kill(-Number(driver.pid));
  const deadline = setTimeout(stop, 110_000);
  try {
    while (!(await send("GET", `${origin}/status`).catch(() => false))) {
      if ((driver.exitCode ?? driver.signalCode) !== null) throw new Error("The driver ended.");
      await sleep(100);
    }
    const capabilities = { alwaysMatch: { timeouts: { script: null } } };
    const { sessionId } = await send("POST", `${origin}/session`, { capabilities });
    const session = `${origin}/session/${sessionId}`;
    const result = await use((name, parameters) =>
      send(parameters ? "POST" : "GET", `${session}/${name}`, parameters),
    );
    await send("DELETE", session);
    return result;
  } catch (cause) {
    throw new Error(`WebKit failed, or was stopped after 110 s.\n${complaints}`, { cause });
  } finally {
    clearTimeout(deadline);
    stop();
    await closed;
  }
}

/** Opens the URL, and gives what the page's promise `answer` comes to. */
export function askWebKit(url: string, home: string): Promise<string> {
  return withWebKit(home, async (command) => {
    await command("url", { url });
    // The driver can answer before the page's modules have run.
    const asked = { script: "return window.answer !== undefined", args: [] };
    while (!(await command("execute/sync", asked))) await sleep(100);
    const script = "window.answer.then(arguments[0])";
    return (await command("execute/async", { script, args: [] })) as string;
  });
}

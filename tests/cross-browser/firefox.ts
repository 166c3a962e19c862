// A stock Firefox, which Playwright cannot drive. The page answers by printing with `dump`.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import readline from "node:readline";
import { findFirefox } from "../../wasm/toolchain/requirements.mjs";

const PREFERENCES = {
  "browser.dom.window.dump.enabled": true,
  // With no name look-ups, only the numeric loopback address is in reach.
  "network.dns.disabled": true,
  "network.proxy.type": 0,
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "app.normandy.enabled": false,
  "app.update.enabled": false,
  "extensions.update.enabled": false,
  "datareporting.healthreport.uploadEnabled": false,
  "datareporting.policy.dataSubmissionEnabled": false,
  "toolkit.telemetry.enabled": false,
  "browser.aboutwelcome.enabled": false,
  "browser.newtabpage.enabled": false,
  "browser.preonboarding.enabled": false,
  "browser.startup.homepage_override.mstone": "ignore",
  "dom.ipc.processPrelaunch.enabled": false,
};

export const ANSWER = "answer: ";

/** Opens the URL with a new profile, and gives the first line that the page marks as its answer. */
export async function askFirefox(url: string, profile: string): Promise<string> {
  const preferences = Object.entries(PREFERENCES).map(
    ([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});\n`,
  );
  fs.mkdirSync(profile);
  fs.writeFileSync(path.join(profile, "user.js"), preferences.join(""));
  const page = url.replace("localhost", "127.0.0.1");
  const args = ["--headless", "--no-remote", "--profile", profile, page];
  const env = { ...process.env, HOME: profile, MOZ_CRASHREPORTER_DISABLE: "1" };
  const firefox = spawn(findFirefox() ?? "firefox", args, { env, timeout: 90_000 });
  const closed = once(firefox, "close");
  let complaints = "";
  firefox.stderr.on("data", (text) => {
    complaints += text;
  });
  try {
    for await (const line of readline.createInterface(firefox.stdout)) {
      if (line.startsWith(ANSWER)) return line.slice(ANSWER.length);
    }
    throw new Error(`Firefox ended, or was stopped after 90 s, with no answer.\n${complaints}`);
  } finally {
    firefox.kill();
    firefox.stdout.resume();
    await closed;
  }
}

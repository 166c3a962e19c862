// A user's project in a folder outside the checkout, where nothing of ours can be found by luck.
import { execFile } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

/** Without what `npm test` passes down, which would point npm and Node back at the checkout. */
export const userEnvironment = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_config_local_prefix|npm_package_.*|INIT_CWD|NODE_PATH)$/.test(name),
  ),
);

/** Resolves to the program's standard output, or rejects with all that it printed. */
export function runIn(
  cwd: string,
  program: string,
  args: string[],
  env = userEnvironment,
): Promise<string> {
  return new Promise((resolve, reject) => {
    execFile(program, args, { cwd, env }, (error, output) => {
      if (error) reject(new Error(`${error.message}\n${output}`));
      else resolve(output);
    });
  });
}

export class Project {
  readonly folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "mhmc-package-")));

  path(...parts: string[]): string {
    return path.join(this.folder, ...parts);
  }

  write(name: string, contents: string | object): void {
    const text = typeof contents === "string" ? contents : JSON.stringify(contents);
    fs.mkdirSync(path.dirname(this.path(name)), { recursive: true });
    fs.writeFileSync(this.path(name), text);
  }

  run(program: string, ...args: string[]): Promise<string> {
    return runIn(this.folder, program, args);
  }

  async install(tarball: string): Promise<void> {
    this.write("package.json", { name: "consumer", private: true, type: "module" });
    await this.run("npm", "install", "--offline", "--no-audit", "--no-fund", tarball);
  }

  remove(): void {
    fs.rmSync(this.folder, { recursive: true, force: true });
  }
}

/** The program, made to print one line: the arguments of each of its calls to the console, as JSON. */
export const recording = (program: string) => `
const logged = [];
const print = console.log;
console.log = console.table = (...values) => logged.push(values);
${program}
print(JSON.stringify(logged));
`;

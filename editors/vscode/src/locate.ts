// Finds a server that runs.

import { execFile } from "node:child_process";
import * as path from "node:path";
import { promisify } from "node:util";

export interface Surroundings {
  extensionPath: string;
  /** The setting `fo.server.path` from the user's own settings. */
  userSetting: string | undefined;
  /** The same setting once the workspace has had its say. */
  effectiveSetting: string | undefined;
  workspacePath: string | undefined;
  trusted: boolean;
}

/** The commands to try, in order: the bundled server, the setting, the PATH. */
export function candidates(around: Surroundings): string[] {
  const program = process.platform === "win32" ? "fo.exe" : "fo";
  const setting = (around.trusted ? around.effectiveSetting : around.userSetting)?.trim() ?? "";
  const base = (around.trusted ? around.workspacePath : undefined) ?? around.extensionPath;
  const configured = path.basename(setting) === setting ? setting : path.resolve(base, setting);
  return [path.join(around.extensionPath, "server", program), configured, program].filter((command) => command !== "");
}

/** The first candidate that answers `--version` as `fo` does. `log` is told about the others. */
export async function locate(around: Surroundings, log: (line: string) => void): Promise<string | undefined> {
  for (const command of candidates(around)) {
    try {
      // Windows looks for a command in the working folder first, so that must not be the workspace.
      const { stdout } = await promisify(execFile)(command, ["--version"], {
        cwd: around.extensionPath,
        timeout: 20_000,
      });
      if (stdout.startsWith("fo ")) {
        log(`Using ${command} (${stdout.trim()}).`);
        return command;
      }
      log(`${command} is another program.`);
    } catch (error) {
      log(`${command} does not run: ${String(error)}`);
    }
  }
  return undefined;
}

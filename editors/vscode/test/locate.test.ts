import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";
import { test } from "node:test";
import { candidates, locate, type Surroundings } from "../src/locate";

const around: Surroundings = {
  extensionPath: "/extension",
  userSetting: "/user/fo",
  effectiveSetting: "tools/fo",
  workspacePath: "/project",
  trusted: true,
};

void test("the bundled server comes first, then the setting, then the PATH", () => {
  assert.deepEqual(candidates(around), ["/extension/server/fo", "/project/tools/fo", "fo"]);
  assert.deepEqual(candidates({ ...around, effectiveSetting: "" }), ["/extension/server/fo", "fo"]);
});

void test("an untrusted workspace has no say in the server's path", () => {
  assert.deepEqual(candidates({ ...around, trusted: false }), ["/extension/server/fo", "/user/fo", "fo"]);
  assert.equal(candidates({ ...around, trusted: false, userSetting: "bin/fo" })[1], "/extension/bin/fo");
});

void test("a server that does not run is passed over, and the log says why", async (context) => {
  const folder = mkdtempSync(path.join(tmpdir(), "fo-locate-"));
  context.after(() => {
    rmSync(folder, { recursive: true });
  });
  mkdirSync(path.join(folder, "server"));
  writeFileSync(path.join(folder, "server/fo"), "#!/bin/sh\nexit 1\n", { mode: 0o755 });
  const working = path.join(folder, "my fo");
  writeFileSync(working, "#!/bin/sh\necho fo 1.0\n", { mode: 0o755 });
  const log: string[] = [];
  assert.equal(
    await locate({ ...around, extensionPath: folder, effectiveSetting: working }, (line) => log.push(line)),
    working,
  );
  assert.match(log[0] ?? "", /server\/fo does not run/);
});

// The playground in Chromium, key by key. `cargo xtask test-web` runs this.

import assert from "node:assert/strict";
import { after, afterEach, before } from "node:test";
import { describeEditing } from "./editing";
import { describeKeeping } from "./keeping";
import { describeManual } from "./manual";
import { Site } from "./site";
import { describeStrain } from "./strain";

const site = new Site();
before(() => site.start());
after(() => site.stop());
afterEach(() => {
  assert.deepEqual(site.faults.splice(0), []);
});

describeEditing(site);
describeKeeping(site);
describeStrain(site);
describeManual(site);

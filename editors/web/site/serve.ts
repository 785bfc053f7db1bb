// `cargo xtask web --serve` runs this with the site's folder and a port.

import { host } from "./host";

const [folder = ".", port = "0"] = process.argv.slice(2);
const { address } = await host(folder, Number(port));
console.log(`The playground is at ${address} until you press Ctrl+C.`);

// The extension's own panel, unchanged.

import "./api";
import "../../../vscode/src/webview/main";

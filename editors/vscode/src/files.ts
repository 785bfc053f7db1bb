// Hands files to the WebAssembly server, which has no disk: those of the workspace, and any other that is imported.

import * as vscode from "vscode";

/** As the native server's search leaves them out. */
const SKIPPED = "**/{.*,target,node_modules}/**";
/** Past this many bytes the server refuses a file, so it is not read. */
const LARGEST = 64 << 20;

async function contentOf(uri: vscode.Uri): Promise<Uint8Array | Error> {
  try {
    const { type, size } = await vscode.workspace.fs.stat(uri);
    if ((type & vscode.FileType.File) === 0) {
      return new Error("it is not a regular file");
    }
    return size > LARGEST ? new Error("the file passes the limit of 64 MiB") : await vscode.workspace.fs.readFile(uri);
  } catch (error) {
    const isMissing = error instanceof vscode.FileSystemError && error.code === "FileNotFound";
    return new Error(isMissing ? "there is no such file" : String(error));
  }
}

export class FileMirror implements vscode.Disposable {
  private readonly watchers = new Map<string, vscode.Disposable>();
  /** The last read of each file that was handed over. Those of one file take turns, so the newest text comes last. */
  private readonly reads = new Map<string, Promise<void>>();

  constructor(private readonly hand: (uri: string, content: Uint8Array | Error) => void) {
    this.watch("workspace", "**/*.fo");
    const rescan = (): void => void this.scan();
    // A folder that moves or goes is one event, which names none of its files.
    const { onDidChangeWorkspaceFolders, onDidRenameFiles, onDidDeleteFiles } = vscode.workspace;
    const listeners = [onDidChangeWorkspaceFolders(rescan), onDidRenameFiles(rescan), onDidDeleteFiles(rescan)];
    this.watchers.set("folders", vscode.Disposable.from(...listeners));
    rescan();
  }

  /** Hands over this file, now and whenever it changes. */
  follow(address: string): void {
    const uri = vscode.Uri.parse(address);
    const folder = vscode.Uri.joinPath(uri, "..");
    this.read(uri);
    this.watch(folder.toString(), new vscode.RelativePattern(folder, "*"));
  }

  dispose(): void {
    vscode.Disposable.from(...this.watchers.values()).dispose();
  }

  private async scan(): Promise<void> {
    const known = [...this.reads.keys()].map((address) => vscode.Uri.parse(address));
    for (const uri of [...known, ...(await vscode.workspace.findFiles("**/*.fo", SKIPPED))]) {
      this.read(uri);
    }
  }

  private read(uri: vscode.Uri): void {
    const address = uri.toString();
    const read = async (): Promise<void> => {
      this.hand(address, await contentOf(uri));
    };
    this.reads.set(address, this.reads.get(address)?.then(read) ?? read());
  }

  private watch(key: string, pattern: vscode.GlobPattern): void {
    if (!this.watchers.has(key)) {
      const watcher = vscode.workspace.createFileSystemWatcher(pattern);
      for (const event of [watcher.onDidCreate, watcher.onDidChange, watcher.onDidDelete]) {
        event((uri) => {
          if (uri.path.endsWith(".fo") || this.reads.has(uri.toString())) {
            this.read(uri);
          }
        });
      }
      this.watchers.set(key, watcher);
    }
  }
}

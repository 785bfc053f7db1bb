// Stands in for the API that VS Code gives a webview.

Object.assign(globalThis, {
  acquireVsCodeApi: () => ({
    postMessage: (message: unknown) => {
      parent.postMessage(message, location.origin);
    },
  }),
});

// Runs `isocycle lsp`, and gives each source the grammar of the CPU that the server finds it to be for.
import * as vscode from "vscode";
import { LanguageClient, NotificationType, type StaticFeature } from "vscode-languageclient/node";

const unknownDialect = "isocycle";
const languages = [unknownDialect, "isocycle-avr", "isocycle-pic18", "isocycle-hc11", "isocycle-timing"];

const targetFound = new NotificationType<{ uri: string; target: string }>("isocycle/target");

const askForTargets: StaticFeature = {
  fillClientCapabilities(capabilities) {
    capabilities.experimental = { isocycleTarget: true };
  },
  initialize() {},
  getState: () => ({ kind: "static" }),
  clear() {},
};

let client: LanguageClient | undefined;

/** A dialect that the user has chosen stays. */
async function chooseDialect(uri: string, target: string): Promise<void> {
  const document = vscode.workspace.textDocuments.find((open) => open.uri.toString() === uri);
  if (document?.languageId === unknownDialect) {
    await vscode.languages.setTextDocumentLanguage(document, `isocycle-${target}`);
  }
}

async function start(outputChannel: vscode.OutputChannel): Promise<void> {
  const command = vscode.workspace.getConfiguration("isocycle").get<string>("path") || "isocycle";
  client = new LanguageClient(
    "isocycle",
    { command, args: ["lsp"] },
    {
      documentSelector: languages.flatMap((language) => [
        { language, scheme: "file" },
        { language, scheme: "untitled" },
      ]),
      initializationOptions: () => vscode.workspace.getConfiguration("isocycle"),
      synchronize: { configurationSection: "isocycle" },
      outputChannel,
    },
  );
  client.registerFeature(askForTargets);
  client.onNotification(targetFound, ({ uri, target }) => chooseDialect(uri, target));
  try {
    await client.start();
  } catch {
    void explainFailure(command);
  }
}

async function explainFailure(command: string): Promise<void> {
  const message = `Cannot run "${command} lsp". Install isocycle, or set isocycle.path to it.`;
  if (await vscode.window.showErrorMessage(message, "Open Settings")) {
    await vscode.commands.executeCommand("workbench.action.openSettings", "isocycle.path");
  }
}

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const outputChannel = vscode.window.createOutputChannel("isocycle");
  const restart = async () => {
    await deactivate();
    await start(outputChannel);
  };
  context.subscriptions.push(
    outputChannel,
    vscode.commands.registerCommand("isocycle.restart", restart),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("isocycle.path")) await restart();
    }),
  );
  await start(outputChannel);
}

export async function deactivate(): Promise<void> {
  if (client?.isRunning()) await client.stop();
}

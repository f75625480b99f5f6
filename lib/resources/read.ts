/** The one reader of resource text, whether it comes from a file, an upload, a paste or the API. */
import { checkResource } from "./check";
import { type Diagnostic, type FieldPath, InvalidResourceError, isError, quote, type Span } from "./diagnostic";
import { type DocumentRange, splitDocuments } from "./documents";
import { parseJson, repeatsKey } from "./json";
import { isKind, type Kind, type KindDefinition, KINDS } from "./kinds";
import {
  MAX_ALIASED_LENGTH,
  MAX_DOCUMENT_LENGTH,
  MAX_DOCUMENTS,
  MAX_ERRORS,
  MAX_INPUT_BYTES,
  MAX_WARNINGS,
} from "./limits";
import { LocatedResource, Origin, type ReadResource, type Source } from "./located-resource";
import { decodeText, spansOf, TextError, type TextProblem } from "./text";
import { fieldOf, isRecord, type Value } from "./value";
import { readYaml } from "./yaml-reader";

export type { ReadResource };

export interface ReadOptions {
  /** The input's name, for diagnostics. */
  file?: string;
  /** Take only these kinds and pass over the others. Implies `skipUnsupported`. */
  kinds?: readonly Kind[];
  /** Warn about a kind that Gatehouse does not keep, as in `tctl get all`, instead of refusing it. */
  skipUnsupported?: boolean;
}

export interface ReadResult {
  /** The resources without errors. An import must take none of them if any diagnostic is an error. */
  resources: ReadResource[];
  /** In the order of the text. */
  diagnostics: Diagnostic[];
}

export function readResources(input: string | Uint8Array, options: ReadOptions = {}): ReadResult {
  const tooLarge = { code: "too-large", message: `this is larger than ${MAX_INPUT_BYTES / 2 ** 20} MiB`, start: 0 };
  const { text, problem } = input.length > MAX_INPUT_BYTES ? { text: "", problem: tooLarge } : decodeText(input);
  const reading = new Reading(text, options);
  if (problem) reading.reportAt("error", problem);
  else reading.readAll();
  return reading.result();
}

/** Throws `InvalidResourceError` if there is any error; what comes back holds warnings only. */
export function readResourcesOrThrow(input: string | Uint8Array, options?: ReadOptions): ReadResult {
  const result = readResources(input, options);
  if (result.diagnostics.some(isError)) throw new InvalidResourceError(result.diagnostics);
  return result;
}

const WRAPPERS = new Map(
  Object.values<KindDefinition>(KINDS).flatMap(({ wrapper }) => (wrapper ? [[wrapper.kind, wrapper.field]] : [])),
);
const NO_PATH: FieldPath = [];

/** A target with pasted characters locks nobody. Only straight quotes around it say that they are meant. */
function judgeLock(finding: Diagnostic, origin: Origin): Diagnostic {
  if (finding.code !== "pasted-text" || !finding.path?.includes("target")) return finding;
  const { start, end } = origin.locate(finding.path);
  if (/["']$/.test(origin.source.text.slice(start, end))) return finding;
  return { ...finding, severity: "error", hint: `${finding.hint}; if it is meant, put straight quotes around it` };
}

class Reading {
  private readonly source: Source;
  private readonly resources: ReadResource[] = [];
  private readonly byName = new Map<string, ReadResource>();
  private readonly diagnostics: Diagnostic[] = [];
  private readonly counts = { error: 0, warning: 0 };
  private aliasBudget = MAX_ALIASED_LENGTH;

  constructor(
    text: string,
    private readonly options: ReadOptions,
  ) {
    this.source = { text, file: options.file, span: spansOf(text) };
  }

  readAll(): void {
    const ranges: DocumentRange[] = [];
    for (const range of splitDocuments(this.source.text)) {
      if (ranges.push(range) <= MAX_DOCUMENTS) continue;
      const message = `this has more than ${MAX_DOCUMENTS.toLocaleString("en")} documents`;
      return this.reportAt("error", { code: "too-large", message, hint: "split the file", start: range.start });
    }
    for (const range of ranges) {
      const origin = new Origin(this.source, range, NO_PATH);
      try {
        const value = this.parse(origin);
        if (Array.isArray(value)) value.forEach((item, index) => this.take(item, origin.within(index)));
        else this.take(value, origin);
      } catch (error) {
        if (!(error instanceof TextError)) throw error;
        this.reportAt("error", error.problem, range.start);
        if (error.problem.code === "too-large") return;
      }
      if (this.counts.error > MAX_ERRORS) return;
    }
  }

  result(): ReadResult {
    const { file } = this.source;
    const { error, warning } = this.counts;
    const diagnostics = this.diagnostics.sort((first, second) => first.start! - second.start!);
    if (warning > MAX_WARNINGS) {
      const message = `${warning - MAX_WARNINGS} more warnings are not shown`;
      diagnostics.push({ severity: "warning", code: "too-many", message, file });
    }
    if (error > MAX_ERRORS) {
      diagnostics.push({ severity: "error", code: "too-many", message: `stopped after ${MAX_ERRORS} errors`, file });
    }
    return { resources: this.resources, diagnostics };
  }

  reportAt(severity: Diagnostic["severity"], { start, end, ...cause }: TextProblem, offset = 0): void {
    this.report({ severity, ...cause }, () => this.source.span(offset + start, end && offset + end));
  }

  private parse({ documentText: text, range }: Origin): Value {
    if (text.length > MAX_DOCUMENT_LENGTH) {
      const message = `this document is larger than ${MAX_DOCUMENT_LENGTH / 2 ** 20} MiB`;
      const hint = "put a --- line between resources; if this is JSON, it is cut off or malformed";
      throw new TextError({ code: "too-large", message, hint, start: 0 });
    }
    if (range.braced) {
      try {
        const value = parseJson(text);
        if (!repeatsKey(text, value)) return value;
      } catch {
        // YAML's parser either accepts it or says where it is wrong, which JSON.parse does not. So too for a repeated key.
      }
    }
    const { value, warnings, aliasedLength } = readYaml(text, this.aliasBudget);
    this.aliasBudget -= aliasedLength;
    for (const warning of warnings) this.reportAt("warning", warning, range.start);
    return value;
  }

  private take(value: unknown, origin: Origin, wrapped = false): void {
    if (value === null || this.counts.error > MAX_ERRORS) return;
    const kind = fieldOf(value, "kind");
    const field = WRAPPERS.get(kind as string);
    const inner = field && fieldOf(fieldOf(value, "spec"), field);
    if (field && isRecord(inner)) return this.take(inner, origin.within("spec", field), true);

    const { kinds, skipUnsupported } = this.options;
    if (kinds && isKind(kind) && !kinds.includes(kind)) return;
    const findings = checkResource(value).map((finding) => (kind === "lock" ? judgeLock(finding, origin) : finding));
    if (findings[0]?.code === "unsupported-kind" && (kinds || skipUnsupported)) {
      findings[0] = { ...findings[0], severity: "warning", hint: "this resource is left out" };
    }
    for (const finding of findings) this.report(finding, () => origin.locate(finding.path ?? NO_PATH));
    if (!isKind(kind) || findings.some(isError)) return;

    const name = fieldOf(fieldOf(value, "metadata"), "name") as string;
    this.add(new LocatedResource(kind, name, value as Record<string, Value>, origin), wrapped);
  }

  private add(resource: ReadResource, wrapped: boolean): void {
    const key = `${resource.kind}/${resource.name}`;
    const earlier = this.byName.get(key);
    // Each agent that serves an app or a database has a record of it.
    if (earlier && wrapped && earlier.text === resource.text) return;
    if (earlier) {
      const message = `the ${resource.kind} ${quote(resource.name)} is defined more than once`;
      this.report({ severity: "warning", code: "duplicate-name", message }, () =>
        resource.locate(["metadata", "name"]),
      );
    }
    this.byName.set(key, resource);
    this.resources.push(resource);
  }

  private report(diagnostic: Diagnostic, locate: () => Span): void {
    const limit = isError(diagnostic) ? MAX_ERRORS : MAX_WARNINGS;
    if (++this.counts[diagnostic.severity] > limit) return;
    this.diagnostics.push({ ...diagnostic, file: this.source.file, ...locate() });
  }
}

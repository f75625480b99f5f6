import type { FieldPath, Span } from "./diagnostic";
import type { DocumentRange } from "./documents";
import type { Kind } from "./kinds";
import { locateIn } from "./locate";
import type { Value } from "./value";
import { toYaml } from "./yaml-writer";

export interface ReadResource {
  readonly kind: Kind;
  readonly name: string;
  /** As written, with nothing added or dropped. It may hold a `bigint`: print it with `toJson` or `toYaml`. */
  readonly value: Record<string, Value>;
  readonly file: string | undefined;
  /** Text that reads back as `value`: its own YAML with the comments, or for JSON and nested resources, fresh YAML. */
  readonly text: string;
  /** Where a field is in the whole input, whose line ends count as `\n`. `[]` is the resource's first line. */
  locate(path: FieldPath): Span;
}

export interface Source {
  text: string;
  file: string | undefined;
  span: (start: number, end?: number) => Span;
}

/** Where a resource sits: in which document, and under which path of it. */
export class Origin {
  constructor(
    readonly source: Source,
    readonly range: DocumentRange,
    readonly path: FieldPath,
  ) {}

  within(...steps: FieldPath): Origin {
    return new Origin(this.source, this.range, [...this.path, ...steps]);
  }

  get documentText(): string {
    return this.source.text.slice(this.range.start, this.range.end);
  }

  locate(path: FieldPath): Span {
    const [start, end] = locateIn(this.documentText, [...this.path, ...path]);
    return this.source.span(this.range.start + start, this.range.start + end);
  }
}

export class LocatedResource implements ReadResource {
  readonly #origin: Origin;

  constructor(
    readonly kind: Kind,
    readonly name: string,
    readonly value: Record<string, Value>,
    origin: Origin,
  ) {
    this.#origin = origin;
  }

  get file(): string | undefined {
    return this.#origin.source.file;
  }

  get text(): string {
    const { range, path, documentText } = this.#origin;
    return range.braced || path.length > 0 ? toYaml(this.value) : documentText.replace(/^[ \t]*\n/, "");
  }

  locate(path: FieldPath): Span {
    return this.#origin.locate(path);
  }
}

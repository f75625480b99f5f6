import { LanguageError, LimitError } from "./errors";
import { tokenize, type Token } from "./tokens";

export const MAX_EXPRESSION_DEPTH = 100;
export const MAX_EXPRESSION_LENGTH = 100_000;

/** The part of Go's expression syntax that Teleport's languages share. Each language gives it its own meaning. */
export type Syntax = { source: string } & (
  | { type: "name"; name: string }
  | { type: "string"; value: string }
  | { type: "number" }
  | { type: "select"; object: Syntax; name: string }
  | { type: "index"; object: Syntax; index: Syntax }
  | { type: "call"; callee: Syntax; args: Syntax[] }
  | { type: "not"; operand: Syntax }
  | { type: "compare"; negated: boolean; left: Syntax; right: Syntax }
  | { type: "and" | "or"; operands: Syntax[] }
);

class Parser {
  private readonly tokens: Token[];
  private position = 0;

  constructor(private readonly source: string) {
    this.tokens = tokenize(source);
  }

  whole(): Syntax {
    const syntax = this.or(0);
    if (this.next.kind !== "end") throw this.unexpected();
    return syntax;
  }

  private or(depth: number): Syntax {
    return this.chain("or", "||", () => this.chain("and", "&&", () => this.comparison(depth)));
  }

  private chain(type: "and" | "or", operator: string, operand: () => Syntax): Syntax {
    const { start } = this.next;
    const operands = [operand()];
    while (this.take(operator)) operands.push(operand());
    return operands.length === 1 ? operands[0]! : { type, operands, source: this.since(start) };
  }

  private comparison(depth: number): Syntax {
    const { start } = this.next;
    let left = this.unary(depth);
    for (let operator; (operator = this.take("==") ?? this.take("!="));) {
      const right = this.unary(++depth);
      left = { type: "compare", negated: operator.text === "!=", left, right, source: this.since(start) };
    }
    return left;
  }

  private unary(depth: number): Syntax {
    const { start } = this.next;
    checkDepth(depth);
    if (this.take("!")) return { type: "not", operand: this.unary(depth + 1), source: this.since(start) };
    let object = this.primary(depth);
    for (; ; checkDepth(++depth)) {
      if (this.take(".")) object = { type: "select", object, name: this.name(), source: this.since(start) };
      else if (this.take("["))
        object = { type: "index", object, index: this.upTo("]", depth), source: this.since(start) };
      else if (this.take("("))
        object = { type: "call", callee: object, args: this.args(depth), source: this.since(start) };
      else return object;
    }
  }

  private primary(depth: number): Syntax {
    if (this.take("(")) return this.upTo(")", depth);
    const { kind, text, start } = this.next;
    if (kind !== "string" && kind !== "number") return { type: "name", name: this.name(), source: text };
    this.position += 1;
    return kind === "string" ? { type: kind, value: text, source: this.since(start) } : { type: kind, source: text };
  }

  private args(depth: number): Syntax[] {
    const args: Syntax[] = [];
    while (!this.take(")")) {
      args.push(this.or(depth + 1));
      if (!this.take(",") && !this.sees(")")) throw this.unexpected();
    }
    return args;
  }

  private upTo(closer: string, depth: number): Syntax {
    const inner = this.or(depth + 1);
    if (!this.take(closer)) throw this.unexpected();
    return inner;
  }

  private name(): string {
    if (this.next.kind !== "name") throw this.unexpected();
    return this.tokens[this.position++]!.text;
  }

  private get next(): Token {
    return this.tokens[this.position]!;
  }

  private sees(symbol: string): boolean {
    return this.next.kind === "symbol" && this.next.text === symbol;
  }

  private take(symbol: string): Token | undefined {
    return this.sees(symbol) ? this.tokens[this.position++] : undefined;
  }

  private since(start: number): string {
    return this.source.slice(start, this.tokens[this.position - 1]!.end);
  }

  private unexpected(): LanguageError {
    const { kind, start, end } = this.next;
    if (kind === "end") return new LanguageError("the expression ends too early");
    if (kind === "line-end") {
      return new LanguageError("a line break ends the expression here; end the line with its operator or comma");
    }
    return new LanguageError(`unexpected ${this.source.slice(start, end)} at character ${start + 1}`);
  }
}

function checkDepth(depth: number): void {
  if (depth > MAX_EXPRESSION_DEPTH)
    throw new LimitError(`an expression nests deeper than ${MAX_EXPRESSION_DEPTH} levels`);
}

export function parseSyntax(source: string): Syntax {
  if (source.length > MAX_EXPRESSION_LENGTH) {
    throw new LimitError(`an expression is longer than ${MAX_EXPRESSION_LENGTH} characters`);
  }
  return new Parser(source).whole();
}

/** The parts of a dotted name such as `user.metadata.name`; undefined for any other form. */
export function dottedName(syntax: Syntax): string[] | undefined {
  if (syntax.type === "name") return [syntax.name];
  if (syntax.type !== "select") return undefined;
  const head = dottedName(syntax.object);
  return head && [...head, syntax.name];
}

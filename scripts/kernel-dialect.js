// Three additions to AssemblyScript, which let the kernel read as mathematics and still compile to straight-line SIMD:
//
// 1. A v128 has + - * / as two doubles or as four floats, and & ^ as bits.
// 2. Every function is inlined. Only what is exported or called through a table remains a function.
// 3. `for (let i = A; i < B; i++)` is unrolled when B is written in capitals and digits, and so is known at compile
//    time. Indices then become constant offsets.
import { Node, NodeKind, Source, SourceKind, Tokenizer } from 'assemblyscript'

const operatorsOn = (lanes) => ({
  '+': `${lanes}.add`,
  '-': `${lanes}.sub`,
  '*': `${lanes}.mul`,
  '/': `${lanes}.div`,
  '&': 'v128.and',
  '^': 'v128.xor',
})
const MOST_TURNS = 8
const COUNTED_LOOP = /^for \(let (\w+) = (\d); \1 < ([A-Z\d_ +*]+); \1\+\+\)/

export default class KernelDialect {
  /** `lanes` is 'f64x2' or 'f32x4'. */
  constructor(lanes) {
    this.lanes = lanes
  }

  afterParse(parser) {
    this.parser = parser
    for (const source of parser.sources) {
      if (source.normalizedPath === '~lib/vector.ts') this.addOperators(source.statements[0])
      else if (!source.isLibrary) source.statements.forEach((statement) => this.rewriteDeclaration(statement))
    }
  }

  tokenize(text) {
    return new Tokenizer(new Source(SourceKind.Library, '~lib/vector.ts', text))
  }

  addOperators(vectorClass) {
    const methods = Object.entries(operatorsOn(this.lanes)).map(
      ([symbol, name], i) =>
        `@inline @operator('${symbol}') static op${i}(a: v128, b: v128): v128 { return ${name}(a, b) }`,
    )
    methods.push(`@inline @operator.prefix('-') static negate(a: v128): v128 { return ${this.lanes}.neg(a) }`)
    for (const method of methods)
      vectorClass.members.push(this.parser.parseClassMember(this.tokenize(method), vectorClass))
  }

  rewriteDeclaration(node) {
    if (node.kind === NodeKind.ClassDeclaration) node.members.forEach((member) => this.rewriteDeclaration(member))
    if (node.kind !== NodeKind.FunctionDeclaration && node.kind !== NodeKind.MethodDeclaration) return
    if (!node.body) return
    const inline = Node.createDecorator(Node.createIdentifierExpression('inline', node.range), null, node.range)
    node.decorators = [...(node.decorators ?? []), inline]
    node.body = this.unroll(node.body)
  }

  unroll(node) {
    if (node?.kind === NodeKind.Block) node.statements = node.statements.map((statement) => this.unroll(statement))
    if (node?.kind === NodeKind.If) [node.ifTrue, node.ifFalse] = [this.unroll(node.ifTrue), this.unroll(node.ifFalse)]
    if (node?.kind !== NodeKind.For) return node
    node.body = this.unroll(node.body)
    const [, index, from, bound] = COUNTED_LOOP.exec(node.range.toString()) ?? []
    if (index === undefined) return node

    // The compiler drops the turns whose condition is false.
    const turns = [this.statement(`if (${bound} > ${MOST_TURNS}) ERROR("A counted loop is too long to unroll.")`)]
    for (let i = Number(from); i < MOST_TURNS; i++) {
      const turn = this.statement(`if (${i} < ${bound}) { const ${index} = ${i} }`)
      turn.ifTrue.statements.push(node.body)
      turns.push(turn)
    }
    return Node.createBlockStatement(turns, node.range)
  }

  statement(text) {
    return this.parser.parseStatement(this.tokenize(text))
  }
}

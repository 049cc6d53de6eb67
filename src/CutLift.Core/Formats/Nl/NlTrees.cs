using static CutLift.Formats.NlOperator;

namespace CutLift.Formats;

/// <summary>Where an expression's nodes lie in <see cref="NlTrees"/>, and its first line in the file.</summary>
internal readonly record struct NlTree(int Start, int End, long Line);

/// <summary>
/// A file's expressions, kept in its prefix order until the variables' bounds are known. Neither reading nor working
/// out recurses, so a chain of sums may be as long as it likes.
/// </summary>
internal sealed class NlTrees(NlInput input, NlHeader header)
{
    private readonly List<Node> nodes = [];

    /// <summary>Reads an expression, whose references must be to variables or to names that are defined.</summary>
    public NlTree Read(Predicate<int> isDefined)
    {
        int start = nodes.Count;
        long line = input.Line;
        for (long missing = 1; missing > 0; missing += nodes[^1].Operands - 1)
        {
            if (nodes.Count >= InputLimits.NonZeros)
            {
                throw input.Error(FormattableString.Invariant($"more nodes than the limit of {nodes.Count:N0}"));
            }

            nodes.Add(ReadNode(isDefined));
        }

        return new NlTree(start, nodes.Count, line);
    }

    public bool IsZero(NlTree tree) => tree.End == tree.Start || nodes[tree.Start] is { Code: Number, Value: 0 };

    /// <param name="tree">The expression.</param>
    /// <param name="algebra">The operations.</param>
    /// <param name="reference">Gives a new formula for a variable or a name.</param>
    public Formula WorkOut(NlTree tree, Algebra algebra, Func<int, Formula> reference)
    {
        var stack = new Stack<Formula>();
        for (int at = tree.End - 1; at >= tree.Start; at--)
        {
            (int code, int operands, double value) = nodes[at];
            stack.Push(code switch
            {
                Number or Text => new Formula(value),
                Variable => reference((int)value),
                _ => Apply(code, operands, stack, algebra),
            });
        }

        return stack.Count == 0 ? new Formula() : stack.Pop();
    }

    private static Formula Apply(int code, int operands, Stack<Formula> stack, Algebra algebra)
    {
        switch (code)
        {
            case Plus or Sum:
                Formula sum = operands == 0 ? new Formula() : stack.Pop();
                for (int k = 1; k < operands; k++)
                {
                    sum = algebra.Sum(sum, stack.Pop());
                }

                return sum;
            case Min or Max when operands > 0:
                Formula[] all = [.. Enumerable.Range(0, operands).Select(_ => stack.Pop())];
                return code == Min ? algebra.Min(all) : algebra.Max(all);
            default:
                return code switch
                {
                    Minus => algebra.Sum(stack.Pop(), algebra.Scaled(stack.Pop(), -1)),
                    Less => algebra.Max([Apply(Minus, 2, stack, algebra), new Formula()]),
                    Times => algebra.Times(stack.Pop(), stack.Pop()),
                    Divide => algebra.Quotient(stack.Pop(), stack.Pop()),
                    Power or ToNumber or OfNumber => algebra.Power(stack.Pop(), stack.Pop()),
                    Square => algebra.Square(stack.Pop()),
                    Root => algebra.Root(stack.Pop()),
                    Abs => algebra.Abs(stack.Pop()),
                    Negate => algebra.Scaled(stack.Pop(), -1),
                    Min or Max => throw new FormulaException("a min or max of nothing"),
                    _ => ApplyOther(Of(code)!, stack, algebra),
                };
        }
    }

    private static Formula ApplyOther(NlOperator other, Stack<Formula> stack, Algebra algebra) =>
        (other.Function is null ? null : algebra.TryApply(other.Function, stack.Pop()))
            ?? throw FormulaException.Unsupported(other.Function is null ? other.Name : $"the function {other.Name}");

    private Node ReadNode(Predicate<int> isDefined)
    {
        char letter = input.Begin().Letter();
        switch (letter)
        {
            case 'n' or 's' or 'l':
                return new Node(Number, 0, letter == 'n' ? input.Finite() : input.Whole(letter == 's' ? 2 : 4));
            case 'v':
                int index = input.Below((long)header.Variables + header.Definitions, "a variable");
                return index < header.Variables || isDefined(index)
                    ? new Node(Variable, 0, index)
                    : throw input.Error($"v{index} is used before it is defined");
            case 'h':
                input.SkipString();
                return new Node(Text, 0);
            case 'f':
                input.Whole();
                return new Node(Call, Count());
            case 'o':
                int code = input.Below(Call, "an operator");
                int arity = ArityOf(code) ?? throw input.Error($"there is no operator {code}");
                if (arity == Listed)
                {
                    input.Begin();
                    arity = Count();
                }

                // So many slopes have a breakpoint between each two, and a variable after them.
                return new Node(code, code == Piecewise ? 2 * arity : arity);
            default:
                throw input.Error($"expected an operator, a number or a variable, not {Words.Quote($"{letter}")}");
        }

        int Count() => input.Below(InputLimits.NonZeros, "a count of operands");
    }

    private readonly record struct Node(int Code, int Operands, double Value = 0);
}

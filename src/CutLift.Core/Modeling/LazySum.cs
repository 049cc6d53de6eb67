using System.Runtime.InteropServices;

namespace CutLift.Modeling;

/// <summary>
/// A weighted sum of two expressions, not worked out until a model needs it. Such nodes form a graph that may be
/// millions deep (<c>sum += x</c>) and may share parts (<c>sum += sum</c>).
/// </summary>
internal sealed class LazySum : Expression
{
    private readonly (Expression Part, double Factor) left, right;

    /// <summary>Greater than that of every sum below this one.</summary>
    private readonly int depth;

    /// <summary>Kept so that a running sum, used in row after row, is not walked from its start again.</summary>
    private FlatExpression? flat;

    public LazySum(Expression left, double leftFactor, Expression right, double rightFactor)
    {
        ArgumentNullException.ThrowIfNull(left);
        ArgumentNullException.ThrowIfNull(right);
        Owner = CommonOwner(left.Owner, right.Owner);
        (this.left, this.right) = (Unwrap(left, leftFactor), Unwrap(right, rightFactor));
        depth = 1 + Math.Max(DepthOf(this.left.Part), DepthOf(this.right.Part));
    }

    internal override Model? Owner { get; }

    /// <summary>Hands weights down from the deepest node, so that each has its whole weight at its one visit.</summary>
    private protected override FlatExpression Flatten()
    {
        if (flat is not null)
        {
            return flat;
        }

        var sum = new FlatExpression.Builder();
        var weights = new Dictionary<Expression, double>();
        var waiting = new PriorityQueue<Expression, int>();
        Reach((this, 1), 1);
        while (waiting.TryDequeue(out Expression? next, out _))
        {
            weights.Remove(next, out double weight);
            if (next is LazySum { flat: null } node)
            {
                Reach(node.right, weight);
                Reach(node.left, weight);
            }
            else
            {
                sum.Add(Flat(next), weight);
            }
        }

        return flat = sum.Build(Owner);

        void Reach((Expression Part, double Factor) edge, double weight)
        {
            if (edge.Part is Variable variable)
            {
                sum.Add(new Term(variable.Index, weight * edge.Factor));
            }
            else if (edge.Factor != 0)
            {
                CollectionsMarshal.GetValueRefOrAddDefault(weights, edge.Part, out bool seen) += weight * edge.Factor;
                if (!seen)
                {
                    waiting.Enqueue(edge.Part, -DepthOf(edge.Part));
                }
            }
        }
    }

    /// <summary>Looks through a mere multiple, which halves the nodes that <c>sum += c * x</c> keeps alive.</summary>
    private static (Expression, double) Unwrap(Expression part, double factor) =>
        part is LazySum { right.Factor: 0 } multiple
            ? (multiple.left.Part, factor * multiple.left.Factor)
            : (part, factor);

    private static int DepthOf(Expression expression) => expression is LazySum sum ? sum.depth : 0;
}

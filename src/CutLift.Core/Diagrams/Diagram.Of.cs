using CutLift.Diagrams.Relaxed;
using CutLift.Modeling;

namespace CutLift.Diagrams;

public sealed partial class Diagram
{
    /// <summary>
    /// The reduced diagram of a row's feasible 0-1 points, over the row's own variables and whatever their bounds.
    /// Where the width does not suffice, it holds other points too, and <see cref="IsExact"/> is false.
    /// </summary>
    /// <param name="row">A row of a model, all of whose variables are binary.</param>
    /// <param name="width">The most nodes in a layer. The diagram of a recursion is exact, at any width.</param>
    /// <param name="cancellationToken">Ends the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="ArgumentException">The row has a variable that is not binary.</exception>
    public static Diagram Of(Row row, int width = 4000, CancellationToken cancellationToken = default) =>
        Of(row, width, long.MaxValue, cancellationToken);

    /// <summary>The exact reduced diagram of the points that a recursion accepts.</summary>
    /// <param name="recursion">Decides the variables 0, 1, 2 and so on, in this order.</param>
    /// <param name="variableCount">The number of variables.</param>
    /// <param name="cancellationToken">Ends the work with an <see cref="OperationCanceledException"/>.</param>
    public static Diagram Of<TState>(
        IRecursion<TState> recursion, int variableCount, CancellationToken cancellationToken = default)
        where TState : notnull
    {
        ArgumentNullException.ThrowIfNull(recursion);
        ArgumentOutOfRangeException.ThrowIfNegative(variableCount);
        int[] order = [.. Enumerable.Range(0, variableCount)];
        return RecursionBuilder.Build(recursion, order, [], long.MaxValue, cancellationToken)!;
    }

    /// <summary>As above, but a relaxed diagram is made narrower where its states would take more memory.</summary>
    internal static Diagram Of(Row row, int width, long bytes, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(row);
        ArgumentOutOfRangeException.ThrowIfLessThan(width, 1);
        row.RequireBinary();
        if (row is RecursionRow recursion)
        {
            return RecursionBuilder.Build(recursion, [], long.MaxValue, cancellationToken)!;
        }

        RowStates states = RowStates.Of(row, cancellationToken);
        return new Diagram(new RelaxedBuilder(states, states.WidthWithin(width, bytes), cancellationToken).Build());
    }
}

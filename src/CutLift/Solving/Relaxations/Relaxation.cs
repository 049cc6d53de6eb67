using CutLift.Solving.Rows;
using CutLift.Solving.State;

namespace CutLift.Solving.Relaxations;

/// <summary>Chooses a model's LP.</summary>
internal static class Relaxation
{
    /// <summary>A pivot on more cells than this costs about as much as one of the sparse solver.</summary>
    private const double MostDenseCells = 6e5;

    /// <summary>With more than one cell in so many filled, a sparse solver saves nothing.</summary>
    private const double CellsPerNonZero = 8;

    public static NodeLp For(LinearRows linear, RowSet rows, SolveContext context)
    {
        // Of the inequalities no more can bind than there are columns, and a cone binds with about two cuts.
        double columns = linear.Program.Profits.Length, nonZeros = linear.NonZeros;
        double binding = linear.Equalities.Count + Math.Min(linear.Inequalities.Count, columns);
        foreach (RowHandler handler in rows.Handlers.Where(handler => handler.HasCuts))
        {
            binding += 2;
            nonZeros += 2 * handler.Variables.Length;
        }

        bool isDense = context.Options.IsLpDense
            ?? columns * binding <= Math.Max(MostDenseCells, CellsPerNonZero * nonZeros);
        return isDense
            ? new DenseLp(linear, rows.Balance, context.Stop)
            : new SparseLp(linear, rows.Balance, context.Stop);
    }
}

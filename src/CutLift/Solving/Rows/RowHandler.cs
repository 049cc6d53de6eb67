using CutLift.Cuts.Local;
using CutLift.Diagrams.Exact;
using CutLift.Modeling;
using CutLift.Solving.State;

namespace CutLift.Solving.Rows;

/// <summary>
/// A row, or one side of it, as every search and heuristic sees it. Each cut and fixing holds in the box that it was
/// asked for, and only there. A handler serves one thread; <see cref="RowKinds"/> makes them.
/// </summary>
internal abstract class RowHandler(Model model, Row source, int[] variables)
{
    public Model Model => model;

    public Row Source => source;

    public int[] Variables { get; } = variables;

    /// <summary>Whether <see cref="Separate"/> can do more than the rows that <see cref="Relax"/> states.</summary>
    public virtual bool HasCuts => false;

    /// <summary>
    /// The fixings in the box that the handler last saw, if its cuts hold wherever those do and so can be pooled.
    /// </summary>
    public virtual RowFixings? Scope => null;

    /// <summary>The row as cones over binaries, for heuristics that score all flips at once.</summary>
    public virtual IEnumerable<BinaryCone> Cones => [];

    /// <summary>Whether the row holds at a point whose integers are whole.</summary>
    public virtual bool Holds(ReadOnlySpan<double> point) => SearchRule.Holds(model, source, point);

    /// <summary>States linear rows that follow from this one everywhere.</summary>
    public virtual void Relax(LinearProgram program)
    {
    }

    /// <summary>Narrows the box by what the row forces. False if the row cannot hold in it.</summary>
    public virtual bool Propagate(Box box) => true;

    /// <summary>
    /// Writes a cut for the point, with coefficients of about 1 at most. False if it has none; the caller sees whether
    /// it is violated. If the row has a continuous column, the cut at an integral point must be exact.
    /// </summary>
    public virtual bool Separate(
        Box box, ReadOnlySpan<double> point, ReadOnlySpan<double> reducedCosts, CutBuffer cut) =>
        false;

    /// <summary>Writes how much each of <see cref="Variables"/> moves the row near the point, for branching.</summary>
    public virtual void Weigh(ReadOnlySpan<double> point, Span<double> effects) => effects.Fill(1);

    /// <summary>The same handler for another thread. It may share what it has learnt.</summary>
    public abstract RowHandler Fork(RowTools tools);
}

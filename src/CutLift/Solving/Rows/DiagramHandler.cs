using System.Diagnostics;
using CutLift.Cuts.Local;
using CutLift.Diagrams;
using CutLift.Diagrams.Exact;
using CutLift.Modeling;
using CutLift.Solving.State;

namespace CutLift.Solving.Rows;

/// <summary>
/// One side of a row over binaries. Once few of its variables are free, an exact diagram propagates it and gives lifted
/// target cuts. Until then a cone gives cuts of its own.
/// </summary>
internal sealed class DiagramHandler(Model model, BinaryRow row, bool cutsFromCone, RowTools tools)
    : RowHandler(model, row.Source, row.Variables)
{
    private readonly DiagramCache cache = new(row, tools.Builder, tools.Statistics, tools.Share);
    private readonly ConeEffects? effects = row is BinaryCone cone ? new ConeEffects(cone) : null;

    public override bool HasCuts => true;

    public override RowFixings Scope => cache.Fixings;

    public override IEnumerable<BinaryCone> Cones => row is BinaryCone cone ? [cone] : [];

    public static bool Takes(Model model, Row row) =>
        !(row is LinearRow linear && LinearHandler.IsOwnHull(linear)) && BinaryRow.IsBinary(model, row);

    public static IEnumerable<RowHandler> Create(Model model, Row row, RowTools tools)
    {
        bool hasBetterCuts = tools.FirstOwnColumn is not null && SquareSum.Takes(model, row);
        return BinaryRow.Of(model, row).Select(side => new DiagramHandler(model, side, !hasBetterCuts, tools));
    }

    public override bool Propagate(Box box)
    {
        cache.Read(box.Fixings);
        if (cache.IsPropagated || cache.ForPropagation(box.Fixings) is not Diagram diagram)
        {
            return true;
        }

        if (!tools.Propagator.Propagate(diagram, box.Fixings, box.Narrowed))
        {
            return false;
        }

        cache.Read(box.Fixings);
        cache.IsPropagated = true;
        return true;
    }

    public override bool Separate(Box box, ReadOnlySpan<double> point, ReadOnlySpan<double> reducedCosts, CutBuffer cut)
    {
        cache.Read(box.Fixings);
        if (cache.ForCuts(box.Fixings, tools.Balance.MostFree) is Diagram diagram)
        {
            return tools.FaceCutter.Separate(diagram, box.Fixings, point) && Lift(reducedCosts, cut);
        }

        if (cutsFromCone && row is BinaryCone cone)
        {
            tools.ConeCutter.Linearize(cone, box.Fixings, point, cut);
            return true;
        }

        return false;
    }

    public override void Weigh(ReadOnlySpan<double> point, Span<double> effects)
    {
        if (this.effects is null)
        {
            base.Weigh(point, effects);
        }
        else
        {
            this.effects.Write(point, effects);
        }
    }

    public override RowHandler Fork(RowTools tools)
    {
        var other = new DiagramHandler(Model, row, cutsFromCone, tools);
        other.cache.CopyFrom(cache);
        return other;
    }

    private bool Lift(ReadOnlySpan<double> reducedCosts, CutBuffer cut)
    {
        long started = Stopwatch.GetTimestamp();
        tools.FaceCutter.Lift(reducedCosts, cut);
        tools.Statistics.LiftTime += Stopwatch.GetElapsedTime(started);
        return true;
    }
}

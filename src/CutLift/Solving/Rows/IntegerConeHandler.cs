using CutLift.Cuts.Local;
using CutLift.Modeling;
using CutLift.Solving.State;

namespace CutLift.Solving.Rows;

/// <summary>
/// A cone with general integers under its root. Tangents cut it, and branching on ranges does the rest.
/// </summary>
internal sealed class IntegerConeHandler(Model model, Row row) : RowHandler(model, row, row.Support())
{
    public override bool HasCuts => true;

    public static bool Takes(Model model, Row row) =>
        row is ConeRow cone && !HeadedConeHandler.HasBinaryNorm(model, cone)
        && cone.Norm.All(entry => entry.Terms.All(term => model.Variables[term.Variable].IsIntegral));

    public static IEnumerable<RowHandler> Create(Model model, Row row, RowTools tools) =>
        double.IsPositiveInfinity(((ConeRow)row).Upper) ? [] : [new IntegerConeHandler(model, row)];

    public override bool Separate(
        Box box, ReadOnlySpan<double> point, ReadOnlySpan<double> reducedCosts, CutBuffer cut) =>
        Tangents.Write(Model, Source, box, point, cut);

    public override RowHandler Fork(RowTools tools) => this;
}

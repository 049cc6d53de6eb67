using CutLift.Cuts.Local;
using CutLift.Diagrams.Exact;
using CutLift.Modeling;
using CutLift.Solving.State;

namespace CutLift.Solving.Rows;

/// <summary>
/// <c>a·x + ‖Dx − h‖ ≤ b + t</c>, with binaries x and a head t that is linear in other columns. A plane under the left
/// side is a cut in (x, t), and at a 0-1 point the plane touches. Once few binaries are free, a table gives the best
/// plane.
/// </summary>
internal sealed class HeadedConeHandler(Model model, Row row, BinaryCone cone, Term[] head, RowTools tools)
    : RowHandler(model, row, [.. cone.Variables, .. head.Select(term => term.Variable)])
{
    private readonly RowFixings fixings = new(cone.Variables);
    private readonly ConeEffects effects = new(cone);
    private readonly double leastHead = head.Sum(term => Math.Min(
        -term.Coefficient * model.Variables[term.Variable].Lower,
        -term.Coefficient * model.Variables[term.Variable].Upper));

    public override bool HasCuts => true;

    public override RowFixings Scope => fixings;

    public static bool Takes(Model model, Row row) =>
        row is ConeRow cone && !Term.AreAll(cone.Terms, model, VariableKind.Binary) && HasBinaryNorm(model, cone);

    public static bool HasBinaryNorm(Model model, ConeRow cone) =>
        Array.TrueForAll(cone.Norm, entry => Term.AreAll(entry.Terms, model, VariableKind.Binary));

    public static IEnumerable<RowHandler> Create(Model model, Row row, RowTools tools)
    {
        var whole = (ConeRow)row;
        if (double.IsPositiveInfinity(whole.Upper))
        {
            return [];
        }

        ILookup<bool, Term> terms = whole.Terms.ToLookup(t => model.Variables[t.Variable].Kind == VariableKind.Binary);
        var binaryPart = new ConeRow(row.Name, terms[true], whole.Scale, whole.Norm, whole.Upper);
        binaryPart.Numbers = RowNumbers.Of(row);
        return [new HeadedConeHandler(model, row, BinaryCone.Of(model, binaryPart), [.. terms[false]], tools)];
    }

    public override bool Propagate(Box box)
    {
        fixings.Read(box.Fixings);
        return true;
    }

    public override bool Separate(Box box, ReadOnlySpan<double> point, ReadOnlySpan<double> reducedCosts, CutBuffer cut)
    {
        fixings.Read(box.Fixings);
        if (fixings.Free == 0)
        {
            // All that is left is a bound on the head, which this gives without any loss to cancellation.
            return Tangents.Write(Model, Source, box, point, cut);
        }

        if (fixings.Free <= HeadCutter.MostFree && tools.Balance.MostFree > 0)
        {
            tools.HeadCutter.Separate(cone, head, leastHead, box.Fixings, point, reducedCosts, cut);
            if (cut.Violation(point) > 0)
            {
                return true;
            }
        }

        tools.ConeCutter.Linearize(cone, box.Fixings, point, cut, head);
        return true;
    }

    public override void Weigh(ReadOnlySpan<double> point, Span<double> effects)
    {
        this.effects.Write(point, effects);
        for (int i = 0; i < head.Length; i++)
        {
            bool isIntegral = Model.Variables[head[i].Variable].IsIntegral;
            effects[cone.Variables.Length + i] = isIntegral ? Math.Abs(head[i].Coefficient) / cone.Unit : 0;
        }
    }

    public override RowHandler Fork(RowTools tools) => new HeadedConeHandler(Model, Source, cone, head, tools);
}

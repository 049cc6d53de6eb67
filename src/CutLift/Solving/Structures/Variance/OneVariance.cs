using CutLift.Modeling;
using CutLift.Solving.Rows;

namespace CutLift.Solving.Structures.Variance;

/// <summary>
/// A model that is linear but for one root of a sum over binaries: <c>a·y + √(v₀ + v·x) ≤ b</c>. On a range of the
/// variance, the chord of the root lies under it, and off the range above it. So with the chord for the root the model
/// is linear, has every solution of that range, and any point of it that is no solution lies inside the range.
/// </summary>
internal sealed class OneVariance
{
    private readonly Model model;
    private readonly ConeRow cone;
    private readonly Term[] variances;
    private readonly double atZero, upper;

    private OneVariance(Model model, ConeRow cone)
    {
        (this.model, this.cone) = (model, cone);
        var terms = new List<Term>();
        double square = cone.Scale * cone.Scale;
        foreach (NormEntry entry in cone.Norm)
        {
            atZero += square * entry.Offset * entry.Offset;
            terms.AddRange(entry.Terms.Select(
                t => t with { Coefficient = square * t.Coefficient * (t.Coefficient - (2 * entry.Offset)) }));
        }

        variances = Term.Collect(terms);
        upper = LinearProgram.SidesOf(model, cone, double.NegativeInfinity, cone.Upper).Upper;
        double room = upper - cone.Terms.Sum(term => term.Coefficient * Bound(term, upper: false));
        Least = Math.Max(0, atZero + variances.Sum(term => term.Coefficient * Bound(term, upper: false)));
        Most = Math.Max(
            Least, Math.Min(room * room, atZero + variances.Sum(term => term.Coefficient * Bound(term, upper: true))));

        double Bound(Term term, bool upper) =>
            term.Coefficient > 0 == upper ? model.Variables[term.Variable].Upper : model.Variables[term.Variable].Lower;
    }

    /// <summary>The range of the variance over all solutions.</summary>
    public double Least { get; }

    public double Most { get; }

    /// <summary>Null unless the model has that form, with at least so many binaries under the root.</summary>
    public static OneVariance? Of(Model model, int fewest) =>
        model.Objective.Products.Length == 0
        && model.Rows.Where(row => row is not LinearRow).Take(2).ToArray() is [ConeRow cone]
        && cone.Norm.Length >= fewest && double.IsFinite(cone.Upper)
        && Array.TrueForAll(cone.Norm, entry => entry.Terms.Length <= 1) && HeadedConeHandler.HasBinaryNorm(model, cone)
            ? new OneVariance(model, cone)
            : null;

    public double At(double[] point) => atZero + Term.Dot(variances, point);

    /// <summary>The linear model with the chord between two variances, lowered by more than its rounding.</summary>
    public Model Between(double low, double high)
    {
        (double left, double right) = (Math.Sqrt(low), Math.Sqrt(high));
        double slope = right > 0 ? (1 - 1e-14) / (left + right) : 0, height = slope * ((left * right) + atZero);
        double rounding = 1e-14 * (Math.Abs(upper) + (slope * atZero * variances.Length));
        var linear = new Model { Objective = model.Objective };
        var head = cone.Terms.Where(term => !model.Variables[term.Variable].IsIntegral)
            .ToDictionary(term => term.Variable, term => term.Coefficient);
        int sign = model.Sense == ObjectiveSense.Maximize ? 1 : -1;
        var gains = model.Objective.Terms.ToDictionary(term => term.Variable, term => sign * term.Coefficient);
        foreach (Variable variable in model.Variables)
        {
            // Off the range a chord passes any bound that the root keeps, so a head that costs something may go on.
            double slopeInHead = head.GetValueOrDefault(variable.Index), gain = gains.GetValueOrDefault(variable.Index);
            linear.AddVariable(
                variable.Name,
                variable.IsIntegral,
                slopeInHead > 0 && gain > 0 ? double.NegativeInfinity : variable.Lower,
                slopeInHead < 0 && gain < 0 ? double.PositiveInfinity : variable.Upper);
        }

        Term[] chord = [.. cone.Terms, .. Term.Scaled(variances, slope)];
        foreach (Row row in model.Rows)
        {
            linear.AddRow(row == cone
                ? new LinearRow(row.Name, chord, double.NegativeInfinity, upper - height + rounding)
                : row.Renumber(j => j));
        }

        return linear;
    }
}

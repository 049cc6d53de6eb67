using static System.FormattableString;

namespace CutLift.Cli.Campaigns;

/// <summary>Two claims about a model that cannot both be true.</summary>
/// <param name="Instance">The model's name.</param>
/// <param name="Methods">The methods that made the claims: one, where the other claim is the reference's.</param>
/// <param name="Text">The two claims in words.</param>
internal sealed record Contradiction(string Instance, IReadOnlyList<string> Methods, string Text)
{
    /// <summary>Continuous variables meet their rows to 1e-6, which moves an optimum by far more than that.</summary>
    private const double FractionalTolerance = 1e-4;

    /// <summary>Whole numbers come from exact arithmetic, as long as a sum of doubles can hold them.</summary>
    private const double WholeTolerance = 1e-12;

    /// <summary>Sets each solution against each proof, over the results of one model.</summary>
    public static IEnumerable<Contradiction> Among(RunResult[] results, Reference? reference, double? tolerance)
    {
        // With the sign, everything is a maximum: no solution may lie above a bound.
        int sign = results.Any(result => result.Maximizes) ? 1 : -1;
        Claim[] claims = [.. results.Where(result => !result.Failed).Select(result => Claim.Of(result, sign))];
        if (reference is not null)
        {
            claims = [new Claim(null, reference.Objective, reference.Bound, reference.Infeasible, false), .. claims];
        }

        return
            from finder in claims
            from prover in claims
            where finder.Method is not null || prover.Method is not null
            where (finder.Unbounded || finder.Objective is not null) && (prover.Infeasible || Exceeds(finder, prover))
            select new Contradiction(
                results[0].Instance,
                [.. new[] { finder.Method, prover.Method }.OfType<string>().Distinct()],
                $"{finder.Found}, but {prover.Proved}");

        bool Exceeds(Claim finder, Claim prover) => prover.Bound is double bound
            && (finder.Unbounded || (finder.Objective is double value && sign * (value - bound) > Slack(value, bound)));

        double Slack(double value, double bound) =>
            (tolerance ?? (double.IsInteger(value) && double.IsInteger(bound) ? WholeTolerance : FractionalTolerance))
            * Math.Max(1, Math.Max(Math.Abs(value), Math.Abs(bound)));
    }

    public override string ToString() => $"{Instance}: {Text}";

    /// <summary>What a method, or the reference, has found and proved.</summary>
    private sealed record Claim(string? Method, double? Objective, double? Bound, bool Infeasible, bool Unbounded)
    {
        public string Found =>
            Unbounded ? $"{Who} says unbounded" : Invariant($"{Who} has a solution of value {Objective}");

        public string Proved => Infeasible ? $"{Who} says infeasible" : Invariant($"{Who} has the bound {Bound}");

        private string Who => Method ?? "the reference";

        /// <summary>Of the bounds that a result states, the tightest is the one that can be wrong first.</summary>
        public static Claim Of(RunResult result, int sign)
        {
            double? optimum = result.Status == "optimal" ? result.Objective : null;
            double?[] bounds = [result.Bound, result["rootBound"], optimum];
            bool unbounded = result.Status == "unbounded";
            double? tightest = unbounded ? null : sign * bounds.Min(bound => sign * bound);
            return new Claim(result.Method, result.Objective, tightest, result.Status == "infeasible", unbounded);
        }
    }
}

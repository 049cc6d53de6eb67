using CutLift.Modeling;

namespace CutLift.Recovery;

/// <summary>The bounds of the variables, tightened by the rows that hold a single variable.</summary>
internal sealed class Domains
{
    private readonly Model model;
    private readonly bool[] integral;
    private readonly (double Lower, double Upper)[] ranges;

    public Domains(Model model)
    {
        this.model = model;
        ranges = [.. model.Variables.Select(variable => (variable.Lower, variable.Upper))];
        integral = [.. model.Variables.Select(variable => variable.IsIntegral)];
        double[] point = new double[ranges.Length];
        foreach (Row row in model.Rows)
        {
            if (row is LinearRow { Terms: [(int j, double coefficient)] } bound)
            {
                Tighten(bound, j, coefficient, point);
            }
        }

        for (int j = 0; j < ranges.Length; j++)
        {
            // The quotient of 3x = 0.3 lies just below a bound of 0.1.
            (double lower, double upper) = ranges[j];
            if (!model.Variables[j].IsIntegral && lower > upper && lower - upper < 1e-14 * Math.Abs(lower))
            {
                ranges[j].Upper = lower;
            }
        }
    }

    /// <summary>Whether some variable has no finite value left.</summary>
    public bool AreEmpty => Array.Exists(ranges, range => !(range.Upper - range.Lower >= 0));

    public (double Lower, double Upper) this[int variable] => ranges[variable];

    public bool IsBinary(int variable) => integral[variable] && ranges[variable] is ( >= 0, <= 1);

    public bool IsFixed(int variable) => ranges[variable].Lower == ranges[variable].Upper;

    /// <summary>Whether the variable must go before a row that holds it is a 0-1 row.</summary>
    public bool IsHelper(int variable) => !IsBinary(variable) && !IsFixed(variable);

    private void Tighten(LinearRow row, int j, double coefficient, double[] point)
    {
        (double lower, double upper) = (row.Lower / coefficient, row.Upper / coefficient);
        (lower, upper) = coefficient > 0 ? (lower, upper) : (upper, lower);
        if (model.Variables[j].IsIntegral)
        {
            (lower, upper) = (WholeBound(lower, 1), WholeBound(upper, -1));
        }

        ranges[j] = (Math.Max(ranges[j].Lower, lower + 0.0), Math.Min(ranges[j].Upper, upper + 0.0));

        // The feasibility rule, not the rounded quotient, says whether the nearest whole number is in.
        double WholeBound(double quotient, int inwards)
        {
            point[j] = Math.Round(quotient);
            return double.IsInfinity(quotient) || Feasibility.Violation(model, row, point) == 0
                ? point[j]
                : point[j] + inwards;
        }
    }
}

using System.Numerics;

namespace CutLift.Modeling;

/// <summary>
/// The one rule that says whether a point satisfies a row, for the diagram builder, the search and the checker.
/// The violation of a cone is judged on the norm, never on its square, also where the cone is written as a quadratic
/// row with a continuous variable. What is allowed depends on the row:
/// <list type="bullet">
/// <item>integer variables and integer data: nothing, in exact arithmetic;</item>
/// <item>integer variables and decimal data: <c>1e-9·|b| + 1e-13·S</c>, where S sums the row's magnitudes;</item>
/// <item>a continuous variable: <c>1e-6·max(1, |b|, the largest term at the point)</c>;</item>
/// <item>several norms: that, and <c>1e-6·max(1, the norm)</c> for each, as its continuous head has.</item>
/// </list>
/// A member of a special ordered set, or a semi-continuous variable, counts as 0 up to 1e-6.
/// </summary>
internal static class Feasibility
{
    /// <summary>How far from a whole number the value of an integer variable may be before it is rounded.</summary>
    public const double Integrality = 1e-5;

    /// <summary>The relative violation allowed in a bound of, or a row with, a continuous variable.</summary>
    public const double Continuous = 1e-6;

    /// <summary>The violation allowed on the side b of a row whose variables are all integer.</summary>
    public static double Allowance(Row row, double side)
    {
        (double size, bool whole) = RowNumbers.Of(row);
        return whole && double.IsInteger(side) ? 0 : (1e-9 * Math.Abs(side)) + (1e-13 * (size + Math.Abs(side)));
    }

    /// <summary>
    /// Zero where the row holds, and otherwise the positive amount by which it is violated.
    /// The point's integer variables must be whole already.
    /// </summary>
    public static double Violation(Model model, Row row, ReadOnlySpan<double> point)
    {
        var sum = new RowSum(model);
        switch (row)
        {
            case LinearRow linear:
                sum.Add(linear.Terms, point);
                return Math.Max(Excess(row, sum, point, linear.Upper, 1), Excess(row, sum, point, linear.Lower, -1));
            case QuadraticRow square:
                sum.Add(square.Terms, point);
                sum.Add(square.Products, point);
                return QuadraticViolation(model, square, sum, point);
            case ConeRow cone:
                sum.Add(cone.Terms, point);
                sum.AddNorm(cone, point);
                return Excess(row, sum, point, cone.Upper, 1);
            case NormSumRow norms:
                sum.Add(norms.Terms, point);
                return NormSumViolation(norms, sum, point);
            case IndicatorRow indicator:
                bool isActive = point[indicator.Condition.Variable] == indicator.ActiveValue;
                return isActive ? Violation(model, indicator.Consequence, point) : 0;
            case SosRow set:
                return set.BestWindow(point).Outside is not <= Continuous and double outside ? outside : 0;
            case SemiRow semi:
                return SemiViolation(model, semi, point[semi.Variable]);
            default:
                return Accepts((RecursionRow)row, point) ? 0 : 1;
        }
    }

    private static double SemiViolation(Model model, SemiRow row, double value)
    {
        double nearest = row.Nearest(value), distance = Math.Abs(value - nearest);
        double size = Math.Max(1, Math.Max(Math.Abs(value), Math.Abs(nearest)));
        return distance <= (model.Variables[row.Variable].IsIntegral ? 0 : Continuous * size) ? 0 : distance;
    }

    private static double NormSumViolation(NormSumRow row, in RowSum linear, ReadOnlySpan<double> point)
    {
        double excess = linear.Value - row.Upper, largest = Math.Max(Math.Abs(row.Upper), linear.LargestTerm);
        double ofHeads = 0;
        foreach (ScaledNorm norm in row.Norms)
        {
            double value = norm.ValueAt(point);
            excess += value;
            largest = Math.Max(largest, value);
            ofHeads += Math.Max(1, value);
        }

        return !(excess < double.PositiveInfinity) ? double.PositiveInfinity
            : excess <= Continuous * (Math.Max(1, largest) + ofHeads) ? 0
            : excess;
    }

    private static double QuadraticViolation(Model model, QuadraticRow row, in RowSum sum, ReadOnlySpan<double> point)
    {
        double onSquares = Math.Max(Excess(row, sum, point, row.Upper, 1), Excess(row, sum, point, row.Lower, -1));
        bool inside = sum.Value >= row.Lower && sum.Value <= row.Upper && double.IsFinite(sum.Value);
        if (inside || !sum.HasContinuous || row.AsCone(model) is not ConeRow cone)
        {
            return onSquares;
        }

        // Completing the squares of 1e-8·x² + x ≤ 1 makes a norm so large that its allowance would forgive x = 40.
        double onNorm = Violation(model, cone, point);
        return onNorm == 0 && row.Terms.Length > 0 ? onSquares : onNorm;
    }

    /// <summary>The violation of one side: <paramref name="sign"/> is 1 for the upper and −1 for the lower.</summary>
    private static double Excess(Row row, in RowSum sum, ReadOnlySpan<double> point, double side, int sign)
    {
        if (double.IsInfinity(side))
        {
            return sign * side > 0 ? 0 : double.PositiveInfinity;
        }

        double excess = double.IsNaN(sum.Value) ? double.PositiveInfinity : sign * (sum.Value - side);
        if (sum.HasContinuous)
        {
            double allowed = Continuous * Math.Max(row.Floor, Math.Max(Math.Abs(side), sum.LargestTerm));
            return excess <= allowed && excess < double.PositiveInfinity ? 0 : excess;
        }

        // Far above any rounding error of the sum, so that only near ties need more work.
        double doubt = 1e-9 * (sum.Magnitude + Math.Abs(side));
        if (excess < -doubt)
        {
            return 0;
        }

        double allowance = Allowance(row, side);
        if (allowance > 0 || excess > doubt)
        {
            return excess <= allowance ? 0 : excess;
        }

        return HoldsExactly(row, point, side, sign, out double exactExcess) ? 0 : exactExcess;
    }

    private static bool HoldsExactly(Row row, ReadOnlySpan<double> point, double side, int sign, out double excess)
    {
        BigInteger activity = 0, squares = 0;
        switch (row)
        {
            case LinearRow linear:
                activity = ExactSum(linear.Terms, point);
                break;
            case QuadraticRow quadratic:
                activity = ExactSum(quadratic.Terms, point);
                foreach ((int first, int second, double coefficient) in quadratic.Products)
                {
                    activity += (BigInteger)coefficient * (BigInteger)point[first] * (BigInteger)point[second];
                }

                break;
            case ConeRow cone:
                activity = ExactSum(cone.Terms, point);
                foreach (NormEntry entry in cone.Norm)
                {
                    BigInteger value = ExactSum(entry.Terms, point) - (BigInteger)entry.Offset;
                    squares += BigInteger.Pow((BigInteger)cone.Scale * value, 2);
                }

                break;
        }

        BigInteger slack = sign * ((BigInteger)side - activity);
        double norm = Math.Sqrt((double)squares);
        excess = slack.Sign <= 0 ? norm - (double)slack : (double)(squares - (slack * slack)) / (norm + (double)slack);
        excess = excess > 0 ? excess : double.Epsilon;
        return slack.Sign >= 0 && squares <= slack * slack;
    }

    private static BigInteger ExactSum(Term[] terms, ReadOnlySpan<double> point)
    {
        BigInteger sum = 0;
        foreach ((int variable, double coefficient) in terms)
        {
            if (point[variable] != 0)
            {
                sum += (BigInteger)coefficient * (BigInteger)point[variable];
            }
        }

        return sum;
    }

    private static bool Accepts(RecursionRow row, ReadOnlySpan<double> point)
    {
        object? state = row.Recursion.Start;
        for (int position = 0; position < row.Variables.Length; position++)
        {
            if (!row.Recursion.TryDecide(state, position, point[row.Variables[position]] > 0.5, out state))
            {
                return false;
            }
        }

        return row.Recursion.Accepts(state);
    }
}

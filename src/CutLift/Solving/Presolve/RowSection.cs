using CutLift.Modeling;

namespace CutLift.Solving.Presolve;

/// <summary>
/// A row as a function of one variable v, with the others held:
/// <c>square·v² + slope·v + rest + √(spread·(v − centre)² + residue)</c>.
/// </summary>
internal readonly struct RowSection
{
    private readonly double square, slope, rest, spread, centre, residue, lower, upper;

    public RowSection(RowShape row, int variable, double[] point)
    {
        (lower, upper) = (row.Lower, row.Upper);
        (slope, rest) = Split(row.Terms, variable, point);
        foreach ((int first, int second, double coefficient) in row.Products)
        {
            if (first != variable && second != variable)
            {
                rest += coefficient * point[first] * point[second];
            }
            else if (first == second)
            {
                square += coefficient;
            }
            else
            {
                slope += coefficient * point[first == variable ? second : first];
            }
        }

        double cross = 0;
        var entries = new (double Slope, double Offset)[row.Norm.Length];
        for (int k = 0; k < entries.Length; k++)
        {
            (double own, double others) = Split(row.Norm[k].Terms, variable, point);
            entries[k] = (row.Scale * own, row.Scale * (others - row.Norm[k].Offset));
            spread += entries[k].Slope * entries[k].Slope;
            cross += entries[k].Slope * entries[k].Offset;
        }

        centre = spread > 0 ? -cross / spread : 0;
        foreach ((double own, double offset) in entries)
        {
            residue += Math.Pow((own * centre) + offset, 2);
        }
    }

    /// <summary>By how much the value misses the row; negative inside.</summary>
    public double Excess(double v)
    {
        double norm = Math.Sqrt((spread * (v - centre) * (v - centre)) + residue);
        double value = (((square * v) + slope) * v) + rest + norm;
        return Math.Max(value - upper, lower - value);
    }

    /// <summary>The values at which the row meets one of its sides.</summary>
    public List<double> Crossings()
    {
        List<double> crossings = [];
        foreach (double side in (ReadOnlySpan<double>)[lower, upper])
        {
            if (double.IsInfinity(side))
            {
                continue;
            }

            if (spread == 0)
            {
                crossings.AddRange(Roots(square, slope, rest + Math.Sqrt(residue) - side));
                continue;
            }

            // With w = v − centre: spread·w² + residue = (room − slope·w)², where the bracket is not negative.
            double room = side - rest - (slope * centre);
            foreach (double w in Roots(spread - (slope * slope), 2 * room * slope, residue - (room * room)))
            {
                if (room - (slope * w) >= 0)
                {
                    crossings.Add(centre + w);
                }
            }
        }

        return crossings;
    }

    private static (double Own, double Others) Split(Term[] terms, int variable, double[] point)
    {
        double own = 0, others = 0;
        foreach (Term term in terms)
        {
            own += term.Variable == variable ? term.Coefficient : 0;
            others += term.Variable == variable ? 0 : term.Coefficient * point[term.Variable];
        }

        return (own, others);
    }

    /// <summary>The real roots of <c>a·v² + b·v + c</c>, by the formula that does not cancel.</summary>
    private static double[] Roots(double a, double b, double c)
    {
        double half = -(b + Math.CopySign(Math.Sqrt((b * b) - (4 * a * c)), b)) / 2;
        return Array.FindAll<double>(a == 0 ? [-c / b] : [half / a, c / half], double.IsFinite);
    }
}

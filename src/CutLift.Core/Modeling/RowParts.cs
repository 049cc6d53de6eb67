namespace CutLift.Modeling;

/// <summary>Reads linear, quadratic and cone rows alike, as a left side between two sides.</summary>
internal static class RowParts
{
    extension(Row row)
    {
        public Term[] LinearTerms => row switch
        {
            LinearRow linear => linear.Terms,
            QuadraticRow quadratic => quadratic.Terms,
            ConeRow cone => cone.Terms,
            _ => [],
        };

        /// <summary>The variables in its norm, its products or its recursion, perhaps with repeats.</summary>
        public IEnumerable<int> NonlinearVariables => row switch
        {
            LinearRow => [],
            QuadraticRow quadratic => quadratic.Products.SelectMany(pair => new[] { pair.First, pair.Second }),
            ConeRow cone => cone.Norm.SelectMany(entry => entry.Terms, (_, term) => term.Variable),
            _ => row.Support(),
        };

        public (double Lower, double Upper) Range => row switch
        {
            LinearRow linear => (linear.Lower, linear.Upper),
            QuadraticRow quadratic => (quadratic.Lower, quadratic.Upper),
            ConeRow cone => (double.NegativeInfinity, cone.Upper),
            _ => (double.NegativeInfinity, double.PositiveInfinity),
        };

        /// <summary>The left side at a point.</summary>
        public double ValueAt(ReadOnlySpan<double> point)
        {
            double value = Term.Dot(row.LinearTerms, point);
            if (row is QuadraticRow quadratic)
            {
                foreach ((int first, int second, double coefficient) in quadratic.Products)
                {
                    value += coefficient * point[first] * point[second];
                }
            }
            else if (row is ConeRow cone)
            {
                double norm = 0;
                foreach (NormEntry entry in cone.Norm)
                {
                    norm = double.Hypot(norm, Term.Dot(entry.Terms, point) - entry.Offset);
                }

                value += cone.Scale * norm;
            }

            return value;
        }
    }
}

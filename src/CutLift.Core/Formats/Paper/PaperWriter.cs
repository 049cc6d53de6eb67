using CutLift.Modeling;

namespace CutLift.Formats;

/// <summary>
/// Writes the paper's format: SOC-K where every row is diagonal, and otherwise SOC-CC. Names are lost.
/// </summary>
internal static class PaperWriter
{
    public static void Write(Model model, TextWriter writer)
    {
        RequireMaximisationOverBinaries(model);
        int n = model.Variables.Count;
        ConeRow[] rows = [.. model.Rows.SelectMany(row => AsCones(row, n))];
        double[] scales = [.. rows.Where(row => row.Norm.Length > 0).Select(row => row.Scale).Distinct()];
        if (scales.Length > 1)
        {
            throw new UnwritableModelException("cones with different values of Omega");
        }

        Term[][] a = [.. rows.Select(row => row.Terms)];
        Term[][] diagonals = [.. rows.TakeWhile(IsDiagonal).Select(row => Term.Collect(NormTerms(row)))];
        bool diagonal = diagonals.Length == rows.Length && !PaperReader.IsStartOfFirstMatrix(a, diagonals);
        if (2.0 * rows.Length * n * (diagonal ? 2 : n + 1) > InputLimits.UnpackedBytes)
        {
            throw new UnwritableModelException("a model this large, since it spells out every zero");
        }

        writer.WriteLine($"{n} {rows.Length}");
        writer.WriteLine(NumberText.Format(scales.FirstOrDefault(1)));
        WriteVector(writer, model.Objective.Terms, n);
        writer.WriteLine(string.Join(' ', rows.Select(row => NumberText.Format(row.Upper))));
        foreach (Term[] line in a.Concat(diagonal ? diagonals : rows.SelectMany(row => MatrixLines(row, n))))
        {
            WriteVector(writer, line, n);
        }
    }

    private static void RequireMaximisationOverBinaries(Model model)
    {
        Variable? other = model.Variables.FirstOrDefault(variable => variable is not
        {
            Kind: VariableKind.Binary, Lower: 0, Upper: 1,
        });
        string? feature = model switch
        {
            _ when other is not null => $"a variable that is fixed or not binary ({Words.Quote(other.Name)})",
            { Variables.Count: 0 } => "a model without variables",
            { Objective.Norms.Length: > 0 } => "a norm in the objective",
            { Sense: ObjectiveSense.Minimize, Objective.Terms.Length: > 0 } => "a minimised objective",
            { Objective.Constant: not 0 } => "a constant in the objective",
            { Objective.Products.Length: > 0 } => "a quadratic objective",
            _ => null,
        };
        if (feature is not null)
        {
            throw new UnwritableModelException(feature);
        }
    }

    /// <summary>A linear row is a cone with an empty norm for each side that it has.</summary>
    private static IEnumerable<ConeRow> AsCones(Row row, int n)
    {
        ConeRow[] cones = row switch
        {
            LinearRow linear =>
            [
                new(null, linear.Terms, 1, [], linear.Upper),
                new(null, Affine.Slack(linear.Terms, 0).Terms, 1, [], -linear.Lower),
            ],
            ConeRow cone when cone.Norm.Any(entry => entry.Offset != 0) =>
                throw new UnwritableModelException($"a constant inside a norm ({Words.Quote(row.Name)})"),
            ConeRow cone when cone.Norm.Length > n =>
                throw new UnwritableModelException(
                    $"a norm with more entries than variables ({Words.Quote(row.Name)})"),
            ConeRow cone => [cone],
            _ => throw UnwritableModelException.For(row),
        };
        return cones.Where(cone => cone.Upper < double.PositiveInfinity);
    }

    private static IEnumerable<Term> NormTerms(ConeRow row) => row.Norm.SelectMany(entry => entry.Terms);

    private static bool IsDiagonal(ConeRow row) =>
        row.Norm.All(entry => entry.Terms.Length == 1)
        && NormTerms(row).DistinctBy(term => term.Variable).Count() == row.Norm.Length;

    private static IEnumerable<Term[]> MatrixLines(ConeRow row, int n) =>
        Enumerable.Range(0, n).Select(k => k < row.Norm.Length ? row.Norm[k].Terms : []);

    private static void WriteVector(TextWriter writer, Term[] terms, int length)
    {
        for (int i = 0, next = 0; i < length; i++)
        {
            bool present = next < terms.Length && terms[next].Variable == i;
            writer.Write(present ? NumberText.Format(terms[next++].Coefficient) : "0");
            writer.Write(i + 1 < length ? ' ' : '\n');
        }
    }
}

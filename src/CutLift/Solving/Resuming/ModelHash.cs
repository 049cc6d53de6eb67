using System.Security.Cryptography;
using CutLift.Modeling;

namespace CutLift.Solving.Resuming;

/// <summary>
/// The SHA-256 of a model's variables, objective and rows, whatever file they came from. Work folders carry it, so the
/// bytes that are hashed are part of their format.
/// </summary>
internal static class ModelHash
{
    public static string Of(Model model)
    {
        using var hash = SHA256.Create();
        var hashed = new CryptoStream(Stream.Null, hash, CryptoStreamMode.Write);
        using (var writer = new BinaryWriter(new BufferedStream(hashed)))
        {
            writer.Write(model.Variables.Count);
            foreach (Variable variable in model.Variables)
            {
                writer.Write(variable.Name);
                Write(writer, variable.IsIntegral ? 'i' : 'r', [], [], variable.Lower, variable.Upper);
            }

            Objective objective = model.Objective;
            char sense = model.Sense == ObjectiveSense.Maximize ? '+' : '-';
            Write(writer, sense, objective.Terms, objective.Products, objective.Constant);
            Write(writer, objective.Norms);
            foreach (Row row in model.Rows)
            {
                Write(writer, row);
            }
        }

        return Convert.ToHexStringLower(hash.Hash!);
    }

    private static void Write(BinaryWriter writer, Row row)
    {
        switch (row)
        {
            case LinearRow linear:
                Write(writer, 'l', linear.Terms, [], linear.Lower, linear.Upper);
                break;
            case QuadraticRow quadratic:
                Write(writer, 'q', quadratic.Terms, quadratic.Products, quadratic.Lower, quadratic.Upper);
                break;
            case ConeRow cone:
                Write(writer, 'c', cone.Terms, [], cone.Scale, cone.Upper);
                Array.ForEach(cone.Norm, entry => Write(writer, 'n', entry.Terms, [], entry.Offset));
                break;
            case NormSumRow sum:
                Write(writer, 'm', sum.Terms, [], sum.Upper);
                Write(writer, sum.Norms);
                break;
            case IndicatorRow indicator:
                Write(writer, 'I', [], [], indicator.Condition.Variable, indicator.ActiveValue);
                Write(writer, indicator.Consequence);
                break;
            case SosRow set:
                Write(writer, 'S', Array.ConvertAll(set.Members, member => new Term(member, 1)), [], set.Width);
                break;
            case SemiRow semi:
                Write(writer, 's', [], [], semi.Variable, semi.Lower, semi.Upper);
                break;
            default:
                throw new OptionException(
                    $"Row '{row.Name}' is code, so a work folder cannot tell this model from another.");
        }
    }

    private static void Write(BinaryWriter writer, ScaledNorm[] norms)
    {
        foreach (ScaledNorm norm in norms)
        {
            Write(writer, 'N', [], [], norm.Scale);
            Array.ForEach(norm.Entries, entry => Write(writer, 'n', entry.Terms, [], entry.Offset));
        }
    }

    private static void Write(BinaryWriter writer, char kind, Term[] terms, Product[] products, params double[] numbers)
    {
        writer.Write(kind);
        writer.Write(terms.Length + products.Length);
        IEnumerable<Product> linear = terms.Select(term => new Product(term.Variable, -1, term.Coefficient));
        foreach (Product product in linear.Concat(products))
        {
            writer.Write(product.First);
            writer.Write(product.Second);
            writer.Write(product.Coefficient);
        }

        Array.ForEach(numbers, number => writer.Write(number + 0.0)); // −0 is 0
    }
}

using CutLift.Modeling;

namespace CutLift.Diagrams.Exact;

/// <summary>A user's recursion, whose own order is the order of the layers.</summary>
internal sealed class BinaryRecursion(Model model, RecursionRow row) : BinaryRow(model, row, row.Variables)
{
    public override Diagram? Build(ReadOnlySpan<sbyte> domain, ExactBuilder builder)
    {
        sbyte[] fixing = new sbyte[Variables.Length];
        for (int position = 0; position < fixing.Length; position++)
        {
            fixing[position] = domain[Variables[position]];
        }

        try
        {
            return RecursionBuilder.Build(row, fixing, builder.Steps / 4, builder.Cancellation);
        }
        catch (OperationCanceledException cancelled) when (cancelled.CancellationToken == builder.Cancellation)
        {
            return null;
        }
    }
}

using CutLift.Modeling;
using CutLift.Solving;

namespace CutLift.Cli.Output;

/// <summary>
/// The running log: a line for each better solution, marked with a star, and ever rarer lines between.
/// </summary>
internal sealed class SolveLog(TextWriter writer, Model model) : IProgress<SolveProgress>
{
    private const int LinesUnderHeading = 25;

    private bool introduced;
    private int lines;
    private double? best;
    private double nextLineAt;

    public void Report(SolveProgress value)
    {
        if (!introduced)
        {
            introduced = true;
            int binary = model.Variables.Count(variable => variable.Kind == VariableKind.Binary);
            string sense = model.Sense == ObjectiveSense.Maximize ? "Maximising" : "Minimising";
            writer.WriteLine(
                $"{sense} over {model.Variables.Count} variables ({binary} binary) and {model.Rows.Count} rows.");
        }

        double seconds = value.Elapsed.TotalSeconds;
        if (value.Note is not null)
        {
            writer.WriteLine(value.Note);
        }
        else if (value.Objective != best || seconds >= nextLineAt)
        {
            if (lines++ % LinesUnderHeading == 0)
            {
                WriteLine(' ', "seconds", "nodes", "best", "bound", "gap", "cuts");
            }

            WriteLine(
                value.Objective != best ? '*' : ' ',
                Figures.Seconds(value.Elapsed),
                Figures.Value(value.Nodes),
                Figures.Value(value.Objective),
                Figures.Value(value.Bound),
                Figures.Percent(value.Gap),
                Figures.Value(value.Cuts));
            best = value.Objective;
            nextLineAt = seconds + Math.Clamp(seconds / 10, 1, 30);
        }
    }

    private void WriteLine(char mark, string time, string nodes, string value, string bound, string gap, string cuts) =>
        writer.WriteLine($"{mark}{time,8} {nodes,10} {value,16} {bound,16} {gap,9} {cuts,10}");
}

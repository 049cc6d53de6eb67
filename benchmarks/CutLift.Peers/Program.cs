using System.ComponentModel;

namespace CutLift.Peers;

/// <summary>Times solvers turn about, so that a machine's changing load falls on all of them alike.</summary>
internal static class Program
{
    private const string Usage = """
        Usage: CutLift.Peers LIST SECONDS NAME=COMMAND...
        LIST names a model a line, relative to itself. In a COMMAND, {model} and {limit} are filled in, and double
        quotes group words. It must print one line of JSON with "status" and "objective".
        Exit code: 1 if answers differ, 2 for bad usage, 3 if a run failed.
        """;

    private static int Main(string[] arguments)
    {
        if (arguments is not [string list, string seconds, _, ..]
            || !double.TryParse(seconds, out double limit)
            || limit is not (> 0 and < 1e9)
            || !arguments[2..].All(command => command.Split('=', 2) is [not "", not ""]))
        {
            Console.Error.WriteLine(Usage);
            return 2;
        }

        try
        {
            IEnumerable<string[]> named = arguments[2..].Select(text => text.Split('=', 2));
            return Compare(ReadList(list), [.. named.Select(parts => new Peer(parts[0], parts[1]))], limit);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or Win32Exception)
        {
            Console.Error.WriteLine(failure.Message);
            return 2;
        }
    }

    private static string[] ReadList(string list)
    {
        string[] models =
        [
            .. File.ReadLines(list).Select(line => line.Trim()).Where(line => line is not ("" or ['#', ..]))
                .Select(line => Path.Combine(Path.GetDirectoryName(list) ?? "", line)),
        ];
        return models.Length > 0 ? models : throw new IOException($"{list}:0: lists no model");
    }

    private static int Compare(string[] models, Peer[] peers, double limit)
    {
        // One short run each goes untimed: it fills the file cache, and lets a peer build itself on first use.
        Array.ForEach(peers, peer => peer.Solve(models[0], limit: 1, killAfter: TimeSpan.FromMinutes(10)));

        Answer[][] answers = [.. models.Select(_ => new Answer[peers.Length])];
        int nameWidth = Math.Max(4, peers.Max(peer => peer.Name.Length));
        int modelWidth = models.Max(model => Path.GetFileName(model).Length);
        int disputes = 0;
        foreach ((int m, string model) in models.Index())
        {
            for (int turn = 0; turn < peers.Length; turn++)
            {
                int p = (m + turn) % peers.Length;
                Answer answer = answers[m][p] = peers[p].Solve(model, limit, TimeSpan.FromSeconds((1.1 * limit) + 10));
                Console.WriteLine(
                    $"{Path.GetFileName(model).PadRight(modelWidth)}  {peers[p].Name.PadRight(nameWidth)}  "
                    + $"{answer.Status,-11} {answer.Objective,12:G10} gap {100 * answer.Gap,8:F3}% "
                    + $"{answer.Process.Seconds,8:F2} s {answer.Process.PeakMegabytes,6:F0} MB"
                    + (answer.Failed ? $"  {answer.Process.Error.Trim().Split('\n')[0]}" : ""));
            }

            if (answers[m].Any(answer => answers[m].Any(answer.Contradicts)))
            {
                disputes++;
                Console.WriteLine($"DIFFERENT ANSWERS on {model}");
            }
        }

        Summarize(peers, answers, limit, nameWidth);
        Console.WriteLine($"Models with different answers: {disputes}");
        return disputes > 0 ? 1 : answers.Any(model => model.Any(answer => answer.Failed)) ? 3 : 0;
    }

    private static void Summarize(Peer[] peers, Answer[][] answers, double limit, int nameWidth)
    {
        Console.WriteLine($"\nGeometric means shifted by 1 s; a run without a proof counts as {limit} s.");
        Console.WriteLine($"{"peer".PadRight(nameWidth)}  {"proved",9} {"mean s",8} {"ratio",7} {"peak MB",8}");
        foreach ((int p, Peer peer) in peers.Index())
        {
            string proved = $"{answers.Count(model => model[p].IsProved)}/{answers.Length}";
            Console.WriteLine(
                $"{peer.Name.PadRight(nameWidth)}  {proved,9} {Mean(p),8:F3} {Mean(p) / Mean(0),7:F2} "
                + $"{answers.Max(model => model[p].Process.PeakMegabytes),8:F0}");
        }

        double Mean(int p) => Math.Exp(answers.Average(model => Math.Log(1 + Seconds(model[p])))) - 1;

        double Seconds(Answer answer) => answer.IsProved ? answer.Process.Seconds : limit;
    }
}

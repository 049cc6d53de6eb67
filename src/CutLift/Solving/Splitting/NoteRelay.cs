using System.Collections.Concurrent;
using CutLift.Solving.State;

namespace CutLift.Solving.Splitting;

/// <summary>Carries the notes of searches on other threads to the solve's log, each once.</summary>
internal sealed class NoteRelay(SolveContext context)
{
    private readonly ConcurrentQueue<string> waiting = new();
    private readonly HashSet<string> passed = [];

    /// <summary>Any thread may add a note, or nothing.</summary>
    public void Add(string? note)
    {
        if (note is not null)
        {
            waiting.Enqueue(note);
        }
    }

    /// <summary>Call this on the solve's own thread.</summary>
    public void PassOn()
    {
        while (waiting.TryDequeue(out string? note))
        {
            // Each piece would repeat the method's notes. SCIP's own log, if it is asked for, may repeat itself.
            if (passed.Add(note) || context.Options.ScipParameters.Count > 0)
            {
                context.Note(note);
            }
        }
    }
}

using System.Collections.Concurrent;

namespace CutLift.Solving.State;

/// <summary>What SCIP's searches of one model's parts hand to each other. Any thread may use it at any time.</summary>
internal sealed class SharedWork(Incumbent incumbent)
{
    private readonly ConcurrentDictionary<Type, object> stores = new();

    public Incumbent Incumbent => incumbent;

    /// <summary>Whether the whole model's root has been cut, so that a part counts as a node below it.</summary>
    public bool HasRootEnded { get; set; }

    /// <summary>The one object of a type in which a kind of search keeps what it shares, such as diagrams.</summary>
    public T Store<T>()
        where T : class, new() => (T)stores.GetOrAdd(typeof(T), _ => new T());
}

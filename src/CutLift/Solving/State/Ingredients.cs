namespace CutLift.Solving.State;

/// <summary>Parts of the fast path that can be switched off, to measure what each is worth.</summary>
[Flags]
internal enum Ingredients
{
    None = 0,

    /// <summary>Without them, rows get cuts from their cones until a handful of variables is left.</summary>
    Diagrams = 1,

    /// <summary>Without it, no variable is held and each cut comes from the whole diagram.</summary>
    Lifting = 2,

    /// <summary>The pools of earlier cuts.</summary>
    Pools = 4,

    /// <summary>Local search and neighbourhood search.</summary>
    Heuristics = 8,

    /// <summary>Branching on the variables that weigh most in the rows that bind.</summary>
    Weights = 16,

    /// <summary>Strong branching.</summary>
    Probing = 32,

    /// <summary>Without it, a row gets a diagram at a fixed number of free variables.</summary>
    Sizing = 64,

    /// <summary>The algorithms for whole models of a known form. Without them, the tree gets every model.</summary>
    Structures = 128,

    /// <summary>The search of a subtree with a small gap on tables of its rows' points.</summary>
    Tables = 256,
}

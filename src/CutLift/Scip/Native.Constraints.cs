using System.Runtime.InteropServices;

namespace CutLift.Scip;

// Constraints of our own, and their copies.
internal static unsafe partial class Native
{
    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint SCIPfindConshdlr(nint scip, string name);

    [LibraryImport(Library)]
    public static partial int SCIPsetConshdlrCopy(nint scip, nint handler, void* copyHandler, void* copyConstraint);

    [LibraryImport(Library)]
    public static partial int SCIPsetConshdlrDelete(nint scip, nint handler, void* delete);

    [LibraryImport(Library)]
    public static partial int SCIPsetConshdlrGetVars(nint scip, nint handler, void* list);

    [LibraryImport(Library)]
    public static partial int SCIPsetConshdlrGetNVars(nint scip, nint handler, void* count);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SCIPcreateCons(
        nint scip, out nint constraint, string name, nint handler, nint data, uint initial, uint separate, uint enforce,
        uint check, uint propagate, uint local, uint modifiable, uint dynamic, uint removable, uint sticking);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SCIPcreateConsBasicBounddisjunction(
        nint scip, out nint constraint, string name, int count, nint* variables, int* boundTypes, double* bounds);

    [LibraryImport(Library)]
    public static partial nint SCIPconsGetData(nint constraint);

    [LibraryImport(Library)]
    public static partial uint SCIPconsIsTransformed(nint constraint);

    [LibraryImport(Library)]
    public static partial int SCIPgetVarCopy(
        nint source, nint target, nint variable, out nint copy, nint variableMap, nint constraintMap, uint global,
        out uint success);

    [LibraryImport(Library)]
    public static partial double SCIPgetSolVal(nint scip, nint solution, nint variable);

    [LibraryImport(Library)]
    public static partial int SCIPtrySolFree(
        nint scip, ref nint solution, uint print, uint completely, uint bounds, uint integrality, uint lpRows,
        out uint stored);
}

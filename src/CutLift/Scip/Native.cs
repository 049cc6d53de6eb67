using System.Runtime.InteropServices;

namespace CutLift.Scip;

/// <summary>
/// SCIP 10's C functions. Those that return an int return a code, 1 for success. A SCIP_Bool has 32 bits.
/// </summary>
internal static unsafe partial class Native
{
    public const string Library = "scip";

    static Native() => NativeLibrary.SetDllImportResolver(typeof(Native).Assembly, ScipLibrary.Resolve);

    // The solver, its parameters and its messages.
    [LibraryImport(Library)]
    public static partial int SCIPmajorVersion();

    [LibraryImport(Library)]
    public static partial int SCIPcreate(out nint scip);

    [LibraryImport(Library)]
    public static partial int SCIPfree(ref nint scip);

    [LibraryImport(Library)]
    public static partial int SCIPincludeDefaultPlugins(nint scip);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint SCIPgetParam(nint scip, string name);

    [LibraryImport(Library)]
    public static partial int SCIPparamGetType(nint parameter);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SCIPsetBoolParam(nint scip, string name, uint value);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SCIPsetIntParam(nint scip, string name, int value);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SCIPsetLongintParam(nint scip, string name, long value);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SCIPsetRealParam(nint scip, string name, double value);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SCIPsetCharParam(nint scip, string name, byte value);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SCIPsetStringParam(nint scip, string name, string value);

    [LibraryImport(Library)]
    public static partial int SCIPsetHeuristics(nint scip, int setting, uint quiet);

    [LibraryImport(Library)]
    public static partial int SCIPsetPresolving(nint scip, int setting, uint quiet);

    [LibraryImport(Library)]
    public static partial int SCIPsetSeparating(nint scip, int setting, uint quiet);

    [LibraryImport(Library)]
    public static partial int SCIPmessagehdlrCreate(
        out nint handler, uint buffered, nint file, uint quiet, void* warning, void* dialog, void* info, void* free,
        nint data);

    [LibraryImport(Library)]
    public static partial nint SCIPmessagehdlrGetData(nint handler);

    [LibraryImport(Library)]
    public static partial int SCIPmessagehdlrRelease(ref nint handler);

    [LibraryImport(Library)]
    public static partial int SCIPsetMessagehdlr(nint scip, nint handler);

    [LibraryImport(Library)]
    public static partial void SCIPmessageSetErrorPrinting(void* print, nint data);

    // The problem.
    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SCIPcreateProbBasic(nint scip, string name);

    [LibraryImport(Library)]
    public static partial int SCIPsetObjsense(nint scip, int sense);

    [LibraryImport(Library)]
    public static partial int SCIPsetObjlimit(nint scip, double limit);

    [LibraryImport(Library)]
    public static partial int SCIPaddOrigObjoffset(nint scip, double offset);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SCIPcreateVarBasic(
        nint scip, out nint variable, string name, double lower, double upper, double cost, int type);

    [LibraryImport(Library)]
    public static partial int SCIPaddVar(nint scip, nint variable);

    [LibraryImport(Library)]
    public static partial int SCIPreleaseVar(nint scip, ref nint variable);

    [LibraryImport(Library)]
    public static partial int SCIPmarkDoNotMultaggrVar(nint scip, nint variable);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SCIPcreateConsBasicLinear(
        nint scip, out nint constraint, string name, int count, nint* variables, double* values, double lower,
        double upper);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SCIPcreateConsBasicQuadraticNonlinear(
        nint scip, out nint constraint, string name, int count, nint* variables, double* values, int products,
        nint* firsts, nint* seconds, double* productValues, double lower, double upper);

    [LibraryImport(Library)]
    public static partial int SCIPaddCons(nint scip, nint constraint);

    [LibraryImport(Library)]
    public static partial int SCIPreleaseCons(nint scip, ref nint constraint);

    // Solving and solutions.
    [LibraryImport(Library)]
    public static partial int SCIPsolve(nint scip);

    [LibraryImport(Library)]
    public static partial int SCIPinterruptSolve(nint scip);

    [LibraryImport(Library)]
    public static partial int SCIPinterruptLP(nint scip, uint interrupt);

    [LibraryImport(Library)]
    public static partial int SCIPsetEventhdlrCopy(nint scip, nint handler, void* copy);

    [LibraryImport(Library)]
    public static partial int SCIPgetStatus(nint scip);

    [LibraryImport(Library)]
    public static partial int SCIPgetStage(nint scip);

    [LibraryImport(Library)]
    public static partial long SCIPgetNTotalNodes(nint scip);

    [LibraryImport(Library)]
    public static partial double SCIPgetDualbound(nint scip);

    [LibraryImport(Library)]
    public static partial double SCIPgetPrimalbound(nint scip);

    [LibraryImport(Library)]
    public static partial nint SCIPgetBestSol(nint scip);

    [LibraryImport(Library)]
    public static partial int SCIPgetSolVals(nint scip, nint solution, int count, nint* variables, double* values);

    [LibraryImport(Library)]
    public static partial int SCIPcreateOrigSol(nint scip, out nint solution, nint heuristic);

    [LibraryImport(Library)]
    public static partial int SCIPsetSolVals(nint scip, nint solution, int count, nint* variables, double* values);

    [LibraryImport(Library)]
    public static partial int SCIPaddSolFree(nint scip, ref nint solution, out uint stored);

    // Plugins.
    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SCIPincludeConshdlrBasic(
        nint scip, out nint handler, string name, string description, int enforcePriority, int checkPriority,
        int eagerFrequency, uint needsConstraints, void* enforceLp, void* enforcePseudo, void* check, void* locks,
        nint data);

    [LibraryImport(Library)]
    public static partial int SCIPsetConshdlrSepa(
        nint scip, nint handler, void* onLp, void* onSolution, int frequency, int priority, uint delay);

    [LibraryImport(Library)]
    public static partial int SCIPsetConshdlrProp(
        nint scip, nint handler, void* propagate, int frequency, uint delay, uint timing);

    [LibraryImport(Library)]
    public static partial nint SCIPconshdlrGetData(nint handler);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SCIPincludeEventhdlrBasic(
        nint scip, out nint handler, string name, string description, void* execute, nint data);

    [LibraryImport(Library)]
    public static partial int SCIPsetEventhdlrInit(nint scip, nint handler, void* start);

    [LibraryImport(Library)]
    public static partial nint SCIPeventhdlrGetData(nint handler);

    [LibraryImport(Library)]
    public static partial int SCIPcatchEvent(nint scip, ulong types, nint handler, nint data, nint position);

    [LibraryImport(Library)]
    public static partial ulong SCIPeventGetType(nint happening);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SCIPincludeBranchruleBasic(
        nint scip, out nint rule, string name, string description, int priority, int deepest, double boundDistance,
        nint data);

    [LibraryImport(Library)]
    public static partial int SCIPsetBranchruleExecLp(nint scip, nint rule, void* execute);

    [LibraryImport(Library)]
    public static partial nint SCIPbranchruleGetData(nint rule);

    // The current node.
    [LibraryImport(Library)]
    public static partial int SCIPgetDepth(nint scip);

    [LibraryImport(Library)]
    public static partial int SCIPgetTransformedVar(nint scip, nint variable, out nint transformed);

    [LibraryImport(Library)]
    public static partial int SCIPaddVarLocksType(nint scip, nint variable, int type, int down, int up);

    [LibraryImport(Library), SuppressGCTransition]
    public static partial double SCIPcomputeVarLbLocal(nint scip, nint variable);

    [LibraryImport(Library), SuppressGCTransition]
    public static partial double SCIPcomputeVarUbLocal(nint scip, nint variable);

    [LibraryImport(Library), SuppressGCTransition]
    public static partial double SCIPgetVarRedcost(nint scip, nint variable);

    [LibraryImport(Library)]
    public static partial nint SCIPvarGetProbvar(nint variable);

    [LibraryImport(Library)]
    public static partial uint SCIPvarIsActive(nint variable);

    [LibraryImport(Library)]
    public static partial int SCIPtightenVarLb(
        nint scip, nint variable, double bound, uint force, out uint infeasible, out uint tightened);

    [LibraryImport(Library)]
    public static partial int SCIPtightenVarUb(
        nint scip, nint variable, double bound, uint force, out uint infeasible, out uint tightened);

    [LibraryImport(Library)]
    public static partial int SCIPbranchVar(nint scip, nint variable, nint down, nint equal, nint up);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SCIPcreateEmptyRowUnspec(
        nint scip, out nint row, string name, double lower, double upper, uint local, uint modifiable, uint removable);

    [LibraryImport(Library)]
    public static partial int SCIPaddVarsToRow(nint scip, nint row, int count, nint* variables, double* values);

    [LibraryImport(Library)]
    public static partial int SCIPaddRow(nint scip, nint row, uint force, out uint infeasible);

    [LibraryImport(Library)]
    public static partial int SCIPreleaseRow(nint scip, ref nint row);
}

using System.Net;
using System.Text;
using CutLift.Cli.Campaigns;

namespace CutLift.Cli.Reports;

/// <summary>A campaign as one page that needs no other file, no script and no network.</summary>
internal sealed class HtmlReport
{
    private static readonly (string Term, string Meaning)[] Glossary =
    [
        ("Root gap", "The mean of |root bound − best known value| / |root bound|. The best known value comes from "
            + "the reference or from any method. With gap counts the runs in this mean."),
        ("Unfinished", "Runs that failed, or that a limit stopped while they were cutting at the root. The latter "
            + "count with the bound, the time and the cuts that they had reached."),
        ("Root s, Cuts", "The mean time until cutting at the root ended, and the mean number of CutLift's cuts there."),
        ("Lifted", "The share of all cuts that lifting changed."),
        ("Separation ms", "The time of one call of a separator on one row, without lifting."),
        ("Final gap", "The mean of |bound − objective| / |objective|, which is 0 for a solved model. No gap counts "
            + "the runs left out: those without a solution or a bound."),
        ("Time s, Nodes", "Means over the models that all methods solved, by the solver's own clock."),
        ("Wall s", "The geometric mean, shifted by 1 s, of the whole process's time over all runs. A run that "
            + "failed or ran out of memory counts as the time limit."),
        ("Peak MB", "The most resident memory of any run."),
    ];

    private readonly StringBuilder page = new();
    private readonly Study study;

    private HtmlReport(Study study) => this.study = study;

    public static string Render(Study study, IEnumerable<Plot> plots)
    {
        var report = new HtmlReport(study);
        Campaign campaign = study.Campaign;
        report.Head(new DirectoryInfo(campaign.Folder).Name);
        report.Faults();
        report.Element("h2", ModelClass.All(campaign).Title);
        report.Tables(ModelClass.All(campaign));
        report.Figures(plots);
        report.Classes("By folder", ModelClass.ByFolder(campaign), mostOpen: 4);
        report.Classes("By name", ModelClass.ByName(campaign), mostOpen: 0);
        report.Element("h2", "What the columns mean");
        report.Definitions(Glossary);
        return report.page.Append("</main>\n</body>\n</html>\n").ToString();
    }

    private void Head(string name)
    {
        using var style = new StreamReader(
            typeof(HtmlReport).Assembly.GetManifestResourceStream(typeof(HtmlReport), "report.css")!);
        page.Append("""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">

            """);
        Element("title", $"{name}: CutLift campaign");
        page.Append("<style>\n").Append(style.ReadToEnd()).Append("</style>\n</head>\n<body>\n<main>\n");
        Element("h1", $"Campaign {name}");
        Manifest manifest = study.Campaign.Manifest;
        int covered = manifest.Instances.Count(instance => instance.Reference is not null);
        Definitions(
        [
            ("Runs", study.Extent),
            ("Settings", string.Join(' ', manifest.Settings)),
            ("Reference", covered > 0 ? $"Values for {Table.Count(covered, "model")}" : "None"),
            .. manifest.Sittings.Select(sitting => ("Made by", sitting.ToString())),
        ]);
    }

    private void Faults()
    {
        foreach ((string title, string[] lines) in TextSummary.Faults(study.Campaign).Reverse())
        {
            Fold(title, "fault", open: lines.Length <= 10, () =>
            {
                page.Append("<ul>\n");
                Array.ForEach(lines, line => Element("li", line));
                page.Append("</ul>\n");
            });
        }
    }

    private void Figures(IEnumerable<Plot> plots)
    {
        Element("h2", "Plots");
        page.Append("<div class=\"plots\">\n");
        foreach (Plot plot in plots)
        {
            page.Append("<figure>\n").Append(plot.Svg);
            Element("figcaption", plot.Caption);
            page.Append("</figure>\n");
        }

        page.Append("</div>\n");
    }

    private void Classes(string heading, ModelClass[] classes, int mostOpen)
    {
        if (classes.Length > 0)
        {
            Element("h2", heading);
        }

        foreach (ModelClass models in classes)
        {
            Fold(models.Title, "class", open: classes.Length <= mostOpen, () => Tables(models));
        }
    }

    private void Tables(ModelClass models)
    {
        foreach (Table table in (Table[])[study.RootTable(models), study.SolveTable(models)])
        {
            page.Append("<div class=\"table\"><table>\n");
            Element("caption", table.Caption);
            page.Append("<thead><tr>");
            Array.ForEach(table.Header, title => Element("th", title));
            page.Append("</tr></thead>\n<tbody>\n");
            foreach (Cell[] row in table.Rows)
            {
                page.Append("<tr>");
                Array.ForEach(row, cell => Element("td", cell.Text, cell.IsBest ? " class=\"best\"" : ""));
                page.Append("</tr>\n");
            }

            page.Append("</tbody></table></div>\n");
        }
    }

    private void Definitions(IEnumerable<(string Term, string Meaning)> entries)
    {
        page.Append("<dl>\n");
        foreach ((string term, string meaning) in entries)
        {
            Element("dt", term);
            Element("dd", meaning);
        }

        page.Append("</dl>\n");
    }

    private void Fold(string summary, string style, bool open, Action content)
    {
        page.Append("<details class=\"").Append(style).Append(open ? "\" open>" : "\">");
        Element("summary", summary);
        content();
        page.Append("</details>\n");
    }

    /// <summary>All text enters the page here, so that a user's names stay text.</summary>
    private void Element(string tag, string text, string attributes = "") =>
        page.Append('<').Append(tag).Append(attributes).Append('>')
            .Append(WebUtility.HtmlEncode(text)).Append("</").Append(tag).Append('>');
}

namespace Evenlight.Viewing;

/// <summary>PhenoCam's "roistats" file: a row for every frame.</summary>
internal sealed class AllImageFile : PhenoCamFile
{
    public AllImageFile(TextWriter text, Site site)
        : base(text, site) => WriteHeader(
            "ROI color statistics timeseries",
            ["Resize Flag: False", "Version: 1"],
            [
                "date", "local_std_time", "doy", "filename", "solar_elev", "exposure", "awbflag", "mask_index", "gcc", "rcc",
                .. "rgb".SelectMany(channel => RegionColours.Ranks.Select(rank => $"{channel}_{rank}_qtl").Prepend($"{channel}_std").Prepend($"{channel}_mean")),
                "r_g_correl", "g_b_correl", "b_r_correl",
            ]);

    public override void Write(Reading reading)
    {
        (DateTime time, RegionColours colours) = (Site.StandardTime(reading.Time!.Value), reading.Colours);
        string[] values =
        [
            Number(colours.Coordinates.Y), Number(colours.Coordinates.X),
            .. Enumerable.Range(0, 3).SelectMany(c =>
                colours.Percentiles.Select(percentile => Number(percentile[c], "F0")).Prepend(Number(colours.Deviations[c])).Prepend(Number(colours.Means[c]))),
            .. Enumerable.Range(0, 3).Select(c => Number(colours.Correlations[c])),
        ];
        WriteRow(
        [
            Text(time), Text(time, "HH:mm:ss"), Number(time.DayOfYear, "F0"), FileName(reading), Number(reading.Frame.Sun?.Elevation), Missing, Missing, "1",
            .. values.Select(value => HasValues(reading) ? value : Missing),
        ]);
    }
}

namespace Evenlight.Seed;

/// <summary>How well one layout explains many names.</summary>
internal sealed class LayoutEvidence(NameLayout layout)
{
    /// <summary>Read as hour and minute, a counter is out of range two times in five; a true time hardly ever.</summary>
    private const double LeastGoodShare = 0.95;

    /// <summary>Dates with a full year may share their shape with another camera's, in another order.</summary>
    private const double LeastDistinctiveShare = 0.25;

    /// <summary>Fewer numbers in a row than this are not yet a sign of counting.</summary>
    private const int LeastRun = 3;

    private readonly HashSet<DateTime> moments = [];
    private int badDates;
    private int badTimes;
    private bool isAttached;
    private int timeDigits;
    private bool looksDayFirst;
    private bool isPunctuated;
    private bool isAfterWord;

    public NameLayout Layout => layout;

    public int Good { get; private set; }

    public TimeSpan Span => moments.Max() - moments.Min();

    public bool IsPlausible =>
        Good > 0
        && Good >= LeastGoodShare * (Good + badTimes)
        && Good + badTimes >= (layout.IsDistinctive ? LeastDistinctiveShare : LeastGoodShare) * (Good + badTimes + badDates)
        && !IsCounter();

    /// <summary>
    /// Larger is better. A time of day matters most; then how many names are explained; then a full year; then how many
    /// frames are told apart; then closeness of date and time; then the deeper date and the fuller time.
    /// Of readings that still tie, the one with the shortest span is taken, since an archive's days follow each other.
    /// </summary>
    public IComparable Merit => (
        Precision, Good, layout.IsDistinctive, layout.Order != DateOrder.Unix, layout.Form != TimeForm.HourFolder, moments.Count, isAttached,
        layout.IsDistinctive ? layout.DateToken : 0, timeDigits, layout.DateToken, layout.TimeToken,
        -Span, looksDayFirst && layout.Order == DateOrder.DayMonthYear, !layout.IsShortYear, -(int)layout.Order);

    /// <summary>An hour within the date's own digits is as sure as a minute; one that stands apart might be anything.</summary>
    private int Precision => layout.Form switch
    {
        TimeForm.None => layout.Order == DateOrder.Unix ? 2 : 0,
        TimeForm.Hour => layout.TimeToken == layout.DateToken ? 2 : 1,
        _ => 2,
    };

    public void Add(NameTokens name)
    {
        NameFit fit = layout.Read(name, out ClockReading reading, out NameTime clock);
        badDates += fit == NameFit.BadDate ? 1 : 0;
        badTimes += fit == NameFit.BadTime ? 1 : 0;
        if (fit == NameFit.Good)
        {
            Good++;
            moments.Add(reading.Time);
            isAttached |= clock.IsAttached;
            timeDigits = Math.Max(timeDigits, clock.Digits);
            looksDayFirst |= name.Gap(layout.DateToken + 1) is "." || name.Month(layout.DateToken + 1) > 0;
            isPunctuated |= name.Digits(layout.TimeToken).Length <= 2 || layout.TimeToken == layout.DateToken;
            isAfterWord |= !name.FollowsClosely(layout.TimeToken);
        }
    }

    /// <summary>Whether the other reads the same fields of as many names, in another order and with another result.</summary>
    public bool IsRivalledBy(LayoutEvidence other) =>
        other.Layout with { Order = layout.Order } == layout && other.Good == Good && !other.moments.SetEquals(moments);

    /// <summary>Whether the supposed times go up by one, from the start of the day or after a word such as IMG, and never carry.</summary>
    private bool IsCounter()
    {
        TimeSpan[] times = [.. moments.Select(moment => moment.TimeOfDay).Distinct().Order()];
        if (layout.Form == TimeForm.None || times.Length < LeastRun)
        {
            return false;
        }

        TimeSpan step = (times[^1] - times[0]) / (times.Length - 1);
        if (layout.Form == TimeForm.Hour)
        {
            return layout.TimeToken != layout.DateToken && step == TimeSpan.FromHours(1) && times[0] == step;
        }

        bool counts = times[0].Hours == times[^1].Hours
            && (step == TimeSpan.FromMinutes(1) || (step == TimeSpan.FromSeconds(1) && times[0].Minutes == times[^1].Minutes));
        return counts && !isPunctuated && (times[0] <= step || isAfterWord);
    }
}

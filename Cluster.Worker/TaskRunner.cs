using Evenlight.Messages;

namespace Evenlight.Worker;

/// <summary>Passes each kind of task to its stage.</summary>
internal static class TaskRunner
{
    public static WorkResult Run(Work work, ITaskContext context) => work switch
    {
        SurveyWork survey => SurveyTask.Run(survey, context),
        ReferenceWork reference => ReferenceTask.Run(reference, context),
        RegisterWork register => RegisterTask.Run(register, context),
        ReconstructWork reconstruct => ReconstructTask.Run(reconstruct, context),
        LookWork look => LookTask.Run(look, context),
        RelightWork relight => RelightTask.Run(relight, context),
        _ => throw new NotSupportedException($"This worker cannot run {work.Stage()} tasks."),
    };
}

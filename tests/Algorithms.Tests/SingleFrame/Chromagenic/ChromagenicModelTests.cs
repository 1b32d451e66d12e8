using System.Numerics;
using System.Text;
using System.Text.RegularExpressions;
using Evenlight.Algorithms.SingleFrame;
using MathNet.Numerics.LinearAlgebra;

namespace Evenlight.Algorithms.Tests;

public class ChromagenicModelTests
{
    private static readonly Spectrum[] Lights = ComputedSpectra.PlanckianLights(3), Surfaces = ComputedSpectra.Surfaces(40, 2);
    private static readonly ChromagenicModel Model = Train(ComputedSpectra.WarmingFilter);

    [Fact]
    public void A_transform_predicts_the_filtered_colour_of_an_unseen_surface()
    {
        SurfacePair seen = SpectralPairs.Weak.Observe(Lights[0], ComputedSpectra.Surfaces(1, 99)[0]);
        float Error(CandidateLight light) => Vector3.Distance(light.Filter(seen.Plain), seen.Filtered) / seen.Filtered.Length();

        Assert.InRange(Error(Model.Lights[0]), 0, 0.004);
        Assert.True(Error(Model.Lights[2]) > 3 * Error(Model.Lights[0]));
    }

    [Fact]
    public void The_vector_likelihood_equals_the_textbook_one()
    {
        var calibration = new Calibration(1e-3f, new(0.002f, 0, -0.001f));
        var samples = new PairSamples([.. Surfaces.Select(surface => SpectralPairs.Weak.Observe(Lights[1], surface))], []);
        SurfaceCluster cluster = Assert.Single(Model.Lights[1].Clusters);
        Matrix<double> covariance = CreateMatrix.Dense<double>(5, 5, (i, j) =>
            cluster.Covariance[(Math.Max(i, j) * (Math.Max(i, j) + 1) / 2) + Math.Min(i, j)] + (i != j ? 0 : i < 2 ? 1e-4 : 1e-6));
        float[] costs = Model.Lights[1].Costs(samples, calibration);
        for (int i = 0; i < samples.Count; i++)
        {
            var away = CreateVector.Dense<double>(5, f => samples.Features[f][i] - cluster.Mean[f] - (f < 2 ? 0 : calibration.Offset[f - 2]));
            double ofColour = StudentCost(covariance.SubMatrix(0, 2, 0, 2), away.SubVector(0, 2));
            Assert.Equal(StudentCost(covariance, away) - ((1 - CandidateLight.ColourWeight) * ofColour), costs[i], 0.01);
        }

        static double StudentCost(Matrix<double> covariance, MathNet.Numerics.LinearAlgebra.Vector<double> away) =>
            (Math.Log(covariance.Determinant()) + ((5 + away.Count) * Math.Log(1 + (away * covariance.Solve(away) / 3)))) / 2;
    }

    [Fact]
    public void Useless_filters_are_refused_with_the_reason()
    {
        Assert.Contains("neutral", Refusal(() => Train(Spectrum.Of(_ => 0.5))));
        Assert.Contains("blue channel", Refusal(() => Train(Spectrum.Of(nanometres => nanometres > 590 ? 0.9 : 0))));
        Assert.Contains("rank-deficient", Refusal(() => Train(Spectrum.Of(_ => 0))));
        Assert.Contains("500 to 600 nm", Refusal(() => Train(Spectrum.FromSamples([500, 600], [0.5, 0.9]))));
        Sensor narrow = ComputedSpectra.GaussianSensor(0.2);
        Assert.Contains("too narrow", Refusal(() => ChromagenicModel.Train(narrow, ComputedSpectra.WarmingFilter, Lights, Surfaces)));
    }

    [Fact]
    public void A_model_survives_its_file() => Assert.Equal(Model.ToJson(), ChromagenicModel.Parse(Model.ToJson(), "m").ToJson());

    [Theory]
    [InlineData("\"version\":1", "\"version\":2", "version 2")]
    [InlineData("\"format\"", "\"other\"", "not a chromagenic model")]
    [InlineData("\"kelvin\":", "\"celvin\":", "damaged")]
    [InlineData(@"""covariance"":\[", "\"covariance\":[-", "damaged")]
    [InlineData(@"""mean"":\[", "\"mean\":[1,", "damaged")]
    [InlineData(@"""share"":1", "\"share\":1e99", "damaged")]
    [InlineData(".{100}$", "", "damaged")]
    public void A_damaged_or_newer_model_is_refused(string pattern, string replacement, string reason)
    {
        byte[] json = Encoding.UTF8.GetBytes(Regex.Replace(Encoding.UTF8.GetString(Model.ToJson()), pattern, replacement));
        string refusal = Refusal(() => ChromagenicModel.Parse(json, "camera.json"));
        Assert.Contains(reason, refusal);
        Assert.Contains("camera.json", refusal);
    }

    private static ChromagenicModel Train(Spectrum filter) => ChromagenicModel.Train(ComputedSpectra.Camera, filter, Lights, Surfaces);

    private static string Refusal(Func<object> action) => Assert.Throws<InputException>(action).Message;
}

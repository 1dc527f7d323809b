<PAMDataset>
  <PAMRasterBand band="1">
    <Description>synthetic height</Description>
    <Metadata>
      <MDI key="STATISTICS_MAXIMUM">533</MDI>
      <MDI key="STATISTICS_MEAN">340.89756373251</MDI>
      <MDI key="STATISTICS_MINIMUM">95</MDI>
      <MDI key="STATISTICS_STDDEV">59.822660577513</MDI>
      <MDI key="STATISTICS_VALID_PERCENT">100</MDI>
    </Metadata>
  </PAMRasterBand>
</PAMDataset>

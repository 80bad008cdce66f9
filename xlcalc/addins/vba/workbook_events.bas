Option Explicit

Private Sub Workbook_Open()
    Dim wasSaved As Boolean
    wasSaved = Me.Saved
    XlcalcDescribeAll
    Me.Saved = wasSaved
End Sub

Public Property Get CarriesXlcalc() As Boolean
    CarriesXlcalc = True
End Property
